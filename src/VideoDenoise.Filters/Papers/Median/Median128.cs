using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Median;

/// <summary>
/// The kernel of <c>median</c>. It is little more than a copy, so it works on the picture's own whole rows.
/// </summary>
internal sealed unsafe class Median128 : ITileKernel
{
    public int MaxWidth => int.MaxValue;

    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        for (int plane = 0; plane < input.Format.ColourPlanes; plane++)
        {
            if (input.Format.BitDepth > 8)
            {
                Filter<ushort>(input[plane], output[plane], tile);
            }
            else
            {
                Filter<byte>(input[plane], output[plane], tile);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Filter<T>(Plane input, Plane output, Tile tile) where T : unmanaged
    {
        int width = input.Width;
        for (int y = tile.Y; y < tile.Y + tile.Height; y++)
        {
            T* above = input.Pointer<T>(Plane.Mirror(y - 1, input.Height));
            T* middle = input.Pointer<T>(y);
            T* below = input.Pointer<T>(Plane.Mirror(y + 1, input.Height));
            T* target = output.Pointer<T>(y);

            // The row's ends read past it (see Picture.Slack), and are put right below. Its tail is one overlapping
            // vector.
            nint last = width - Vector128<T>.Count;
            if (last < 0)
            {
                Vector128<T> all = Sorting128.Median(above, middle, below);
                Unsafe.CopyBlockUnaligned(target, &all, (uint)(width * sizeof(T)));
            }

            for (nint next = 0; last >= 0 && next < width; next += Vector128<T>.Count)
            {
                nint x = Math.Min(next, last);
                Sorting128.Median(above + x, middle + x, below + x).Store(target + x);
            }

            target[0] = AtEdge(above, middle, below, 0, Math.Min(1, width - 1));
            target[width - 1] = AtEdge(above, middle, below, width - 1, Math.Max(width - 2, 0));
        }
    }

    // The mirrored window holds the edge column once and the inner one twice.
    [MethodImpl(Jit.Hot)]
    private static T AtEdge<T>(T* above, T* middle, T* below, int edge, int inner) where T : unmanaged
    {
        Sorting128.LoadOrdered(above + edge, middle + edge, below + edge, out var a0, out _, out var a2);
        Sorting128.LoadOrdered(above + inner, middle + inner, below + inner, out var b0, out var b1, out var b2);
        return Sorting128.Median(Vector128.Max(a0, b0), b1, Vector128.Min(a2, b2)).ToScalar();
    }
}
