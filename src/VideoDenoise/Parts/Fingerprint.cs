using System.Buffers.Binary;
using System.Text;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Parts;

/// <summary>Short marks that tell one input or setting from another. They guard against mistakes, not forgery.</summary>
internal static class Fingerprint
{
    private const int SampledBytes = 1 << 14, Samples = 8;

    // 64-bit FNV-1a. The system's hashes would need OpenSSL.
    private const ulong Basis = 0xCBF29CE484222325, Prime = 0x100000001B3;

    public static string Of(string text) => $"{Add(Basis, Encoding.UTF8.GetBytes(text)):x16}";

    /// <summary>Of a few stretches of the first, middle and last file. Names and dates play no part.</summary>
    public static string Of(IReadOnlyList<string> files)
    {
        ulong hash = Add(Basis, files.Count);
        foreach (string path in new[] { files[0], files[files.Count / 2], files[^1] }.Distinct())
        {
            hash = FileIdentity.Of(path) is { IsSpecial: true } ? hash : InputFile.Open(path, "a file", file =>
            {
                using (file)
                {
                    return Add(hash, file);
                }
            });
        }

        return $"{hash:x16}";
    }

    private static ulong Add(ulong hash, InputFile file)
    {
        int bytes = (int)Math.Min(file.Length, SampledBytes);
        for (int sample = 0; sample < Samples; sample++)
        {
            hash = Add(hash, file.Read((file.Length - bytes) * sample / (Samples - 1), bytes));
        }

        return Add(hash, file.Length);
    }

    private static ulong Add(ulong hash, long number)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, number);
        return Add(hash, bytes);
    }

    private static ulong Add(ulong hash, ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            hash = (hash ^ value) * Prime;
        }

        return hash;
    }
}
