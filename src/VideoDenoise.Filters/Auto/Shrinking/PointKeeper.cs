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
    private readonly bool[] _came = new bool[space.Height()], _left = new bool[space.Height()];
    private ReadOnlyEstimate _fused;
    private IRowSink _output = null!;
    private float _ramp;

    /// <summary>Where the rows go that are shrunk from <paramref name="fused"/>.</summary>
    public IRowSink Await(ReadOnlyEstimate fused, IRowSink output)
    {
        _fused = fused;
        _output = output;

        // A transform brings heavy tails closer to a Gaussian's, which a few pixels do not.
        float pixelTails = Numbers.Square(noise.Tails(0));
        _ramp = noise.Power(0, Passed) * pixelTails * (ShrinkRule.FullPoint - ShrinkRule.SomePoint);
        Array.Clear(_came);
        Array.Clear(_left);
        return this;
    }

    /// <summary>Passes the row above on while it is in the cache, if both of its neighbours have come.</summary>
    [MethodImpl(Jit.Hot)]
    public void Store(int channel, int y, float* row, float* work)
    {
        float* fused = _fused.Pixels[y], removed = _removed[y];
        for (int x = 0; x < _removed.Width; x += Vector<float>.Count)
        {
            (Vector.Load(fused + x) - Vector.Load(row + x)).Store(removed + x);
        }

        removed[-1] = removed[_removed.Width] = 0;
        Volatile.Write(ref _came[y], true);
        if (y >= 2 && Volatile.Read(ref _came[y - 1]) && Volatile.Read(ref _came[y - 2]))
        {
            GiveBack(y - 1, row, work);
        }
    }

    /// <summary>Passes on the rows at the edges of the frame and of the stripes, once all have come.</summary>
    public void Finish() => space.Workers.Run(_left.Length, 1024, this, static (self, rows) =>
    {
        nint stride = self._removed.Stride;
        float* row = rows.Scratch.Take<float>(4 * stride) + Surface.Border;
        foreach (int y in rows)
        {
            if (!self._left[y])
            {
                self.GiveBack(y, row, row + stride);
            }
        }
    });

    private static float Pass(int frequency) =>
        1 + 2 * ShrinkRule.PointSpill * float.CosPi((float)frequency / Block.Size);

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Down(float* at, nint stride) => Lanes256.Mad(
        Vector256.Load(at - stride) + Vector256.Load(at + stride), Vector256.Create(ShrinkRule.PointSpill),
        Vector256.Load(at));

    [MethodImpl(Jit.Hot)]
    private void GiveBack(int y, float* row, float* work)
    {
        const int Lanes = 8;
        (int width, nint stride) = (_removed.Width, _removed.Stride);
        float* fused = _fused.Pixels[y], removed = _removed[y], columns = work + Lanes, slopes = work + stride;
        FindSlopes((y + Block.Step / 2) / Block.Step, slopes);
        for (int x = 0; x < width; x += Lanes)
        {
            Down(removed + x, stride).Store(columns + x);
        }

        columns[-1] = columns[width] = 0;
        Vector256<int> blockOfLane = (Vector256<int>.Indices + Vector256.Create(Block.Step / 2)) >> 2;
        Vector256<float> end = Vector256.Create(ShrinkRule.FullPoint / (ShrinkRule.FullPoint - ShrinkRule.SomePoint));
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector256<float> point = Down(columns + x, 1);
            Vector256<float> slope = Vector256.ShuffleNative(Vector256.Load(slopes + (x >> 2)), blockOfLane);
            Vector256<float> lost = Vector256.ClampNative(end - point * point * slope, default, Vector256<float>.One);
            (Vector256.Load(fused + x) - Vector256.Load(removed + x) * lost).Store(row + x);
        }

        _left[y] = true;
        _output.Store(0, y, row, work);
    }

    /// <summary>For each of a row of blocks, how fast the share that is kept rises with a point's power.</summary>
    [MethodImpl(Jit.Inline)]
    private void FindSlopes(int row, float* slopes)
    {
        float* weights = noise.Weights[0][row], variance = _fused.Variance[row];
        Vector<float> frozen = new(noise.Frozen(0));
        for (int i = 0; i < _fused.Variance.Width; i += Vector<float>.Count)
        {
            (Vector.Load(weights + i) / ((Vector.Load(variance + i) + frozen) * _ramp)).Store(slopes + i);
        }
    }
}
