using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Stored;

/// <summary>Works on samples that are held in 16-bit words, and may fill fewer bits.</summary>
internal static class SampleWords
{
    public static Span<ushort> Of(Picture picture) => MemoryMarshal.Cast<byte, ushort>(picture.GaplessBytes());

    /// <summary>
    /// Brings samples past the picture's depth down to its white, as the filters require. True if there were any.
    /// </summary>
    public static bool Clip(Picture picture)
    {
        ushort white = (ushort)picture.Format.MaxValue;
        Span<ushort> words = picture.Format.BitDepth is > 8 and < 16 ? Of(picture) : [];
        int first = words.IndexOfAnyExceptInRange((ushort)0, white);
        if (first < 0)
        {
            return false;
        }

        foreach (ref ushort word in words[first..])
        {
            word = Math.Min(word, white);
        }

        return true;
    }

    /// <summary>The damage that <see cref="Clip"/> found.</summary>
    public static string Clipped(string name, long index, FrameFormat format) =>
        $"'{name}' has samples past its {format.BitDepth} bits, first in frame {index}. They were set to "
            + $"{format.MaxValue}.";

    /// <summary>
    /// The bits that are set in any sample of the first frame, read as full words; 0 if it is unreadable.
    /// </summary>
    public static int BitsInUse(FrameFormat format, Action<Picture> readFirstFrame)
    {
        using PictureBuffer first = new(format with { BitDepth = 16 });
        try
        {
            readFirstFrame(first.Picture);
            return Union(Of(first.Picture));
        }
        catch (InvalidDataException)
        {
            return 0;
        }
    }

    /// <summary>The format, widened to 16 bits if the first frame proves its depth wrong.</summary>
    public static FrameFormat Verify(FrameFormat format, SourceRequest request, Action<Picture> readFirstFrame)
    {
        if (format.BitDepth is 8 or >= 16 || BitsInUse(format, readFirstFrame) <= format.MaxValue)
        {
            return format;
        }

        request.Warn(
            $"'{request.Path}' claims {format.BitDepth} bits, but holds larger samples. It is read as 16 bits.");
        return format with { BitDepth = 16 };
    }

    public static void ShiftLeft(Span<ushort> words, int bits) => Shift(words, bits, 0);

    public static void ShiftRight(Span<ushort> words, int bits) => Shift(words, 0, bits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shift(Span<ushort> words, int left, int right)
    {
        Span<Vector<ushort>> vectors = MemoryMarshal.Cast<ushort, Vector<ushort>>(words);
        foreach (ref var vector in vectors)
        {
            vector = vector << left >>> right;
        }

        foreach (ref ushort word in words[(vectors.Length * Vector<ushort>.Count)..])
        {
            word = (ushort)(word << left >> right);
        }
    }

    /// <summary>The bits that are set in any word.</summary>
    public static int Union(ReadOnlySpan<ushort> words)
    {
        int union = 0;
        foreach (ushort word in words)
        {
            union |= word;
        }

        return union;
    }
}
