using System.Numerics;

namespace VideoDenoise.Filters.Windows;

/// <summary>Moves rows between a picture and a kernel's lines of words.</summary>
internal static unsafe class Rows128
{
    private const int Pitch = RowRing.Pitch;

    private static int Words => Vector128<ushort>.Count;

    /// <summary>Reads a row of the tile into the ring's words.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Load(in Picture picture, in RowRing ring, int y)
    {
        ushort* words = ring.Words(y) - ring.Halo;
        for (int plane = 0; plane < picture.Format.ColourPlanes; plane++)
        {
            Load(picture, plane, ring.Tile.X - ring.Halo, ring.Tile.Y + y, ring.Columns, words + plane * Pitch);
        }
    }

    /// <summary>
    /// Reads from (x, y) on, mirroring what lies outside, and fills <paramref name="target"/> up to a whole vector.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Load(in Picture picture, int plane, int x, int y, int count, ushort* target)
    {
        if (picture.Format.BitDepth > 8)
        {
            Load<ushort>(picture[plane], x, y, count, target);
        }
        else
        {
            Load<byte>(picture[plane], x, y, count, target);
        }
    }

    /// <summary>Sets a row's floats to its words times <paramref name="gain"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ToFloats(in RowRing ring, int y, int channels, float gain)
    {
        Vector128<float> gains = Vector128.Create(gain);
        ushort* words = ring.Words(y) - ring.Halo;
        float* floats = ring.Floats(y) - ring.Halo;
        nint count = ring.Columns;
        for (int channel = 0; channel < channels; channel++, words += Pitch, floats += Pitch)
        {
            // Distances are taken to columns past the halo too. They go unused, but a stale denormal would be slow.
            for (nint x = -RowRing.MaxHalo; x < count + 2 * RowRing.MaxHalo; x += Vector128<float>.Count)
            {
                (Samples128.LoadFloats(words + x) * gains).Store(floats + x);
            }
        }
    }

    /// <summary>Writes a row of the tile from one line for each channel.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Store(ushort* lines, in Picture picture, Tile tile, int y)
    {
        for (int plane = 0; plane < picture.Format.ColourPlanes; plane++)
        {
            Store(lines + plane * Pitch, tile.Width, picture, plane, tile.X, tile.Y + y);
        }
    }

    /// <summary>Writes exactly <paramref name="count"/> samples from (x, y) on.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Store(ushort* source, int count, in Picture picture, int plane, int x, int y)
    {
        if (picture.Format.BitDepth > 8)
        {
            Store(source, count, picture[plane].Pointer<ushort>(y) + x, picture[plane].Stride);
        }
        else
        {
            Store(source, count, picture[plane].Pointer<byte>(y) + x, picture[plane].Stride);
        }
    }

    /// <summary>
    /// Puts right those of the samples read from x on that lay outside the row. Bytes may widen to words.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void MirrorEnds<T, TTarget>(T* row, int width, int x, int count, TTarget* target)
        where T : unmanaged, INumberBase<T> where TTarget : unmanaged, INumberBase<TTarget>
    {
        for (int i = 0; i < -x; i++)
        {
            target[i] = TTarget.CreateTruncating(row[Plane.Mirror(x + i, width)]);
        }

        for (int i = width - x; i < count; i++)
        {
            target[i] = TTarget.CreateTruncating(row[Plane.Mirror(x + i, width)]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Store<T>(ushort* source, int count, T* target, nint stride) where T : unmanaged
    {
        Prefetch.NextRow(target, count, stride);
        Samples128.Store(source, count, target);
    }

    [MethodImpl(Jit.Hot)]
    private static void Load<T>(Plane plane, int x, int y, int count, ushort* target)
        where T : unmanaged, INumberBase<T>
    {
        // Reading across the row's ends is safe: see Picture.Slack.
        T* row = plane.Pointer<T>(Plane.Mirror(y, plane.Height));
        T* source = row + x;
        Prefetch.NextRow(source, count, plane.Stride);
        for (nint i = 0; i < count; i += Words)
        {
            Samples128.LoadWords(source + i).Store(target + i);
        }

        MirrorEnds(row, plane.Width, x, count, target);
    }
}
