using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Fuses with no transform: the pixels of a 4x4 cell all keep the same share of the past. It makes no pilot.
/// </summary>
internal sealed unsafe class CellFusion128(Workspace space, BlockNoise noise) : IFusion
{
    private const int Cell = Block.Step;

    private int _channel;
    private ReadOnlySurface _now;
    private ReadOnlyEstimate _past;
    private Estimate _fused;
    private float _offset;
    private Gates _gates;

    private static int Lanes => Vector128<float>.Count;

    public void Run(
        int channel, ReadOnlySurface now, ReadOnlyEstimate past, float offset, Gates gates, Estimate fused, Pilot pilot)
    {
        _channel = channel;
        _now = now;
        _past = past;
        _offset = offset;
        _gates = gates;
        _fused = fused;
        space.Workers.Run(fused.Variance.Height, 16, this, static (self, rows) => self.FuseRows(rows));
    }

    [MethodImpl(Jit.Hot)]
    private void FuseRows(Stripe stripe)
    {
        (int first, int end, Scratch scratch) = stripe;
        nint length = _fused.Variance.Stride;
        float* keeps = scratch.Take<float>(4 * length), above = keeps + length + Lanes, middle = above + length,
            below = middle + length;
        Changes(first - 1, middle);
        Changes(first, below);
        for (int row = first; row < end; row++)
        {
            float* free = above;
            above = middle;
            middle = below;
            Changes(row + 1, below = free);
            Keeps(row, above, middle, below, keeps);
            Blend(row, keeps);
        }
    }

    /// <summary>The mean squared change in each cell of a row.</summary>
    [MethodImpl(Jit.Hot)]
    private void Changes(int row, float* changes)
    {
        int columns = _fused.Variance.Width - 1, y = Numbers.Clamp(row, 0, _fused.Variance.Height - 2) * Cell;
        nint stride = _now.Stride;
        float* now = _now[y], past = _past.Pixels[y];
        Vector128<float> offset = Vector128.Create(_offset);
        for (int column = 0; column < columns; column += Lanes, now += Cell * Lanes, past += Cell * Lanes)
        {
            Vector128<float> left =
                SumPairs(SumDown(now, past, stride, offset), SumDown(now + Lanes, past + Lanes, stride, offset));
            Vector128<float> right = SumPairs(SumDown(now + 2 * Lanes, past + 2 * Lanes, stride, offset),
                SumDown(now + 3 * Lanes, past + 3 * Lanes, stride, offset));
            (SumPairs(left, right) * (1f / (Cell * Cell))).Store(changes + column);
        }

        changes[-1] = changes[0];
        changes[columns] = changes[columns + 1] = changes[columns - 1];
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> SumDown(float* now, float* past, nint stride, Vector128<float> offset)
    {
        Vector128<float> sum = default;
        for (int y = 0; y < Cell; y++)
        {
            sum = AddSquare(Vector128.Load(now + y * stride) - Vector128.Load(past + y * stride) - offset, sum);
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private void Keeps(int row, float* above, float* middle, float* below, float* keeps)
    {
        float* weights = noise.Weights[_channel][row], pastVariance = _past.Variance[row];
        float* variance = _fused.Variance[row];
        for (int i = 0; i < _fused.Variance.Width; i += Lanes)
        {
            Vector128<float> weight = Vector128.Load(weights + i) / noise.Tails(_channel);
            Vector128<float> pastNoise = Vector128.Load(pastVariance + i);
            Vector128<float> expected =
                Vector128<float>.One + Vector128.MinNative(pastNoise, Vector128.Create(_gates.MostExpected));
            Vector128<float> around =
                (Across(above + i) + Across(middle + i) * 2 + Across(below + i)) * weight * (1f / 16);
            Vector128<float> spread = pastNoise + Vector128.Create(1 + _gates.Drift)
                + Change(_gates.Cells, around, expected)
                + Change(_gates.Cell, Vector128.Load(middle + i) * weight / noise.Tails(_channel), expected);
            Vector128<float> keep = Vector128<float>.One / spread;
            keep.Store(keeps + i);
            (Vector128<float>.One - keep).Store(variance + i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Across(float* cells) =>
        Vector128.Load(cells - 1) + Vector128.Load(cells) * 2 + Vector128.Load(cells + 1);

    [MethodImpl(Jit.Hot)]
    private void Blend(int row, float* keeps)
    {
        Surface fused = _fused.Pixels;
        Vector128<int> cellOfLane = Vector128<int>.Indices >> 2;
        Vector128<float> offset = Vector128.Create(_offset);
        int end = Math.Min((row + 1) * Cell, fused.Height);
        for (int y = row * Cell; y < end; y++)
        {
            float* now = _now[y], past = _past.Pixels[y], target = fused[y];
            for (nint x = 0; x < fused.Width; x += Lanes)
            {
                Vector128<float> seen = Vector128.Load(now + x),
                    keep = Vector128.ShuffleNative(Vector128.Load(keeps + (x >> 2)), cellOfLane);
                Mad(Vector128.Load(past + x) + offset - seen, keep, seen).Store(target + x);
            }
        }

        fused.Mirror(row * Cell, end, Surface.Border);
    }
}
