using ZstdSharp;

namespace VideoDenoise.Formats.Compression;

internal static class Zstandard
{
    [ThreadStatic]
    private static Decompressor? _decompressor;

    /// <summary>Gives the count of bytes.</summary>
    /// <exception cref="InvalidDataException">The data is spoilt, or does not fit.</exception>
    public static int Decode(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        try
        {
            return (_decompressor ??= new()).Unwrap(packed, target);
        }
        catch (ZstdException error)
        {
            throw new InvalidDataException($"its compressed pixels are spoilt ({error.Message})", error);
        }
    }
}
