using System.Numerics;
using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// A transform spreads a point or a thin line over so many coefficients that each looks like noise. This takes the
/// shrunk brightness, and gives back what was removed wherever a few pixels of that stand out together.
/// </summary>
internal sealed unsafe class PointKeeper(Workspace space, BlockNoise noise) : IRowSink
{
    // What the shape of a point leaves of each coefficient's power.
    private static readonly float[] Passed = [.. Enumerable.Range(0, Block.Area)
        .Select(k => Numbers.Square(Pass(k % Block.Size) * Pass(k / Block.Size)) / Block.Area)];

    private readonly Surface _removed = space.NewSurface(space.Width(), space.Height());
    private ReadOnlyEstimate _fused;

    /// <summary>Where the rows go that are shrunk from <paramref name="fused"/>.</summary>
    public IRowSink Await(ReadOnlyEstimate fused)
    {
        _fused = fused;
        return this;
    }

    [MethodImpl(Jit.Hot)]
    public void Store(int channel, int y, float* row, float* work)
    {
        float* fused = _fused.Pixels[y], removed = _removed[y];
        for (int x = 0; x < _removed.Width; x += Vector<float>.Count)
        {
            (Vector.Load(fused + x) - Vector.Load(row + x)).Store(removed + x);
        }

        removed[-1] = removed[_removed.Width] = 0;
    }

    /// <summary>Passes the rows on, once all have come.</summary>
    public void GiveBack(IRowSink output)
    {
        // A transform brings heavy tails closer to a Gaussian's, which a few pixels do not.
        float pixelTails = Numbers.Square(noise.Tails(0));
        space.Workers.Run(_removed.Height, 64, (self: this, output, power: noise.Power(0, Passed) * pixelTails),
            static (job, rows) => job.self.GiveBack(job.output, job.power, rows));
    }

    private static float Pass(int frequency) => 1 + 2 * ShrinkRule.PointSpill * float.CosPi((float)frequency / Block.Size);

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Across(float* at) =>
        Vector.Load(at) + (Vector.Load(at - 1) + Vector.Load(at + 1)) * ShrinkRule.PointSpill;

    [MethodImpl(Jit.Hot)]
    private void GiveBack(IRowSink output, float power, Stripe rows)
    {
        nint stride = _removed.Stride;
        float* slopes = rows.Scratch.Take<float>(5 * stride), row = slopes + stride + 16;
        Vector<float> start = new(ShrinkRule.SomePoint / (ShrinkRule.FullPoint - ShrinkRule.SomePoint));
        foreach (int y in rows)
        {
            if (y == rows.First || y % Block.Step == Block.Step / 2)
            {
                FindSlopes((y + Block.Step / 2) / Block.Step, power, slopes);
            }

            float* fused = _fused.Pixels[y], removed = _removed[y];
            for (int x = 0; x < _removed.Width; x += Vector<float>.Count)
            {
                Vector<float> point = Across(removed + x)
                    + (Across(removed + x - stride) + Across(removed + x + stride)) * ShrinkRule.PointSpill;
                Vector<float> kept = Vector.ClampNative(
                    point * point * Vector.Load(slopes + Block.Step / 2 + x) - start, default, Vector<float>.One);
                (Vector.Load(fused + x) - Vector.Load(removed + x) * (Vector<float>.One - kept)).Store(row + x);
            }

            output.Store(0, y, row, row + stride);
        }
    }

    /// <summary>For each pixel of a row of blocks, how fast the share that is kept rises with a point's power.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindSlopes(int row, float power, float* slopes)
    {
        float* weights = noise.Weights[0][row], variance = _fused.Variance[row];
        float frozen = noise.Frozen(0), ramp = power * (ShrinkRule.FullPoint - ShrinkRule.SomePoint);
        for (int i = 0; i < _fused.Variance.Width; i++)
        {
            Vector128.Create(weights[i] / ((variance[i] + frozen) * ramp)).Store(slopes + Block.Step * i);
        }
    }
}
