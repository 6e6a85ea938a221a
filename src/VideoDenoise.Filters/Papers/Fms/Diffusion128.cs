using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>
/// Biharmonic diffusion of the noisy samples. A tile takes several steps while it is in cache; each step uses up the
/// outer two pixels of what is left of its halo.
/// </summary>
internal static unsafe class Diffusion128
{
    // A row's floats: the widest tile and its halo, and then room for a vector's overshoot.
    private const int Pitch = Tile.MaxWidth + 4 * FmsPass.MaxSteps + 48;

    // From a row's samples to their rates: dt for a noisy sample, and zero for a clean one.
    private const int Rates = Pitch;
    private const int RowPitch = 2 * Pitch;

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public static void Run(in FmsPass pass, float dt, Tile tile, Scratch scratch)
    {
        int steps = Math.Min(pass.StepsLeft, FmsPass.MaxSteps);
        int halo = 2 * steps;
        int width = tile.Width + 2 * halo, height = tile.Height + 2 * halo;
        float* laplacians = scratch.Take<float>(4 * Pitch + height * RowPitch);
        float* rows = laplacians + 4 * Pitch;
        ushort* marks = (ushort*)(laplacians + 3 * Pitch);
        new Span<float>(laplacians, 4 * Pitch).Clear();
        for (int y = 0; y < height; y++)
        {
            Load(pass.Source, tile.X - halo, tile.Y - halo + y, width, rows + y * RowPitch);
            Rows128.Load(pass.Noisy, 0, tile.X - halo, tile.Y - halo + y, width, marks);
            for (nint x = 0; x < width; x += Floats)
            {
                Vector128<float> noisy = Vector128.GreaterThan(Widening128.Load(marks + x), default).AsSingle();
                (noisy & Vector128.Create(dt)).Store(rows + y * RowPitch + Rates + x);
            }
        }

        for (int stale = 0; stale < halo; stale += 2)
        {
            int left = (stale + 1) & -Floats;
            Step(rows + stale * RowPitch + left, width - stale - 1 - left, height - 2 * stale, laplacians);
        }

        for (int y = 0; y < tile.Height; y++)
        {
            StoreRow(rows + (y + halo) * RowPitch + halo, pass, tile, y, last: steps == pass.StepsLeft);
        }
    }

    /// <summary>Hands a row of the tile to the next pass, or after the last to the output.</summary>
    [MethodImpl(Jit.Hot)]
    public static void StoreRow(float* row, in FmsPass pass, Tile tile, int y, bool last)
    {
        if (!last)
        {
            float* target = pass.Target.Pointer<float>(tile.Y + y) + tile.X;
            Prefetch.NextRow(target, tile.Width, 2 * pass.Target.Stride);
            Samples128.Store(row, tile.Width, target);
            return;
        }

        Vector128<float> max = Vector128.Create((float)pass.Output.Format.MaxValue);
        for (nint x = 0; x < tile.Width; x += Floats)
        {
            Vector128.ClampNative(Vector128.Load(row + x), default, max).Store(row + x);
        }

        Samples128.Store(row, tile.Width, pass.Output, pass.Channel, tile.X, tile.Y + y);
    }

    [MethodImpl(Jit.Hot)]
    private static void Load(Plane plane, int x, int y, int count, float* target)
    {
        float* row = plane.Pointer<float>(Plane.Mirror(y, plane.Height));
        Prefetch.NextRow(row + x, count, 2 * plane.Stride);
        Samples128.Load(row + x, count, target);
        Rows128.MirrorEnds(row, plane.Width, x, count, target);
    }

    // In place: a row is changed just after the Laplacian of the row below, the last to need it, has been taken.
    [MethodImpl(Jit.Hot)]
    private static void Step(float* row, nint width, int height, float* laplacians)
    {
        Vector128<float> minusFour = Vector128.Create(-4f);
        float* above = laplacians, middle = above + Pitch, below = middle + Pitch;
        for (nint x = 0; x < width; x += Floats)
        {
            float* first = row + x, second = first + RowPitch, third = second + RowPitch;
            Laplacian(second, Vector128.Load(first), Vector128.Load(third), minusFour).Store(above + x);
            Laplacian(third, Vector128.Load(second), Vector128.Load(third + RowPitch), minusFour).Store(middle + x);
        }

        row += 2 * RowPitch;
        for (int y = 2; y < height - 2; y++, row += RowPitch)
        {
            for (nint x = 0; x < width; x += Floats)
            {
                float* sample = row + x;
                Vector128<float> own = Vector128.Load(sample);
                float* under = sample + RowPitch;
                Vector128<float> next = Laplacian(under, own, Vector128.Load(under + RowPitch), minusFour);
                next.Store(below + x);
                Vector128<float> biharmonic = Laplacian(middle + x, Vector128.Load(above + x), next, minusFour);
                (own - biharmonic * Vector128.Load(sample + Rates)).Store(sample);
            }

            float* oldest = above;
            above = middle;
            middle = below;
            below = oldest;
        }
    }

    // Opposite neighbours are added first, so that a mirrored halo stays an exact mirror.
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Laplacian(
        float* centre, Vector128<float> above, Vector128<float> below, Vector128<float> minusFour)
    {
        Vector128<float> neighbours = Vector128.Load(centre - 1) + Vector128.Load(centre + 1) + (above + below);
        return Vector128.MultiplyAddEstimate(minusFour, Vector128.Load(centre), neighbours);
    }
}
