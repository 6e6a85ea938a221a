using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Ser;

/// <summary>
/// Finds the byte order of 16-bit samples from the samples. By the specification, 1 in the header means little-endian;
/// most capture programs write 0 for that, and some 1.
/// </summary>
internal static class SerByteOrder
{
    private const int MostSampled = 1 << 16;

    // Six samples on, there is the same colour again in a mosaic and in RGB.
    private const int Neighbour = 6;

    /// <summary>Null where the samples make as much sense either way.</summary>
    public static bool? IsBigEndian(InputFile file, RawFrames frames, long count)
    {
        int bytes = (int)Math.Min(frames.Bytes, 2 * MostSampled);
        long middle = (frames.Bytes - bytes) / 4 * 2;
        ushort[] little = MemoryMarshal.Cast<byte, ushort>(new[] { 0, count / 2, count - 1 }.Distinct()
            .SelectMany(index => file.Read(frames.OffsetOf(index) + middle, bytes)).ToArray().AsSpan()).ToArray();
        ushort[] big = Array.ConvertAll(little, BinaryPrimitives.ReverseEndianness);

        int white = frames.Format.MaxValue;
        if (little.Max() <= white != big.Max() <= white)
        {
            return big.Max() <= white;
        }

        // Where one byte never changes, either order gives the same picture, at scales 256 apart.
        if (little.All(word => word >> 8 == little[0] >> 8))
        {
            return false;
        }

        if (big.All(word => word >> 8 == big[0] >> 8))
        {
            return null;
        }

        // The wrong order puts the noisy byte on top.
        double bitsSaved = Roughness(little) - Roughness(big);
        return Math.Abs(bitsSaved) < 0.25 ? null : bitsSaved > 0;
    }

    // How many bits the step between neighbours takes, on average.
    private static double Roughness(ushort[] words) => words.Skip(Neighbour)
        .Zip(words, (word, before) => BitOperations.Log2((uint)Math.Abs(word - before) + 1))
        .DefaultIfEmpty()
        .Average();
}
