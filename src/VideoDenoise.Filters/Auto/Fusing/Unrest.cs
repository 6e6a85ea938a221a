using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes256;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Finds change that is too faint to show in one frame, but lasts. It keeps a short mean of how the brightness differs
/// from its past, at half the size, and trusts the past less wherever that is more than noise. With this watch kept, a
/// calm scene can be averaged for far longer.
/// </summary>
internal sealed unsafe class Unrest(Workspace space, BlockNoise noise)
{
    private const int Lanes = 8, Cell = Block.Step;
    private static readonly float Share = 1 / FusionRule.UnrestMemory;
    private static readonly float[] Coarse =
        [.. Enumerable.Range(0, Block.Area).Select(k => k % Block.Size < 4 && k / Block.Size < 4 ? 1f / 16 : 0)];

    private readonly Surface _gaps = space.NewSurface(Block.Count(space.Width()) * 2, Block.Count(space.Height()) * 2);
    private readonly Surface _cells = space.NewSurface(Block.Count(space.Width()) - 1, Block.Count(space.Height()) - 1);

    public void Restart() => _gaps.Fill(0);

    /// <summary>
    /// Raises the variance of <paramref name="past"/>, which lacks <paramref name="offset"/>. What has been disturbed
    /// stays so even if a stray vector has moved it, so no block falls below its <paramref name="unmoved"/> variance.
    /// </summary>
    public void Watch(ReadOnlySurface now, Estimate past, ReadOnlySurface unmoved, float offset)
    {
        space.Workers.Run(_cells.Height, 16, (self: this, now, past, offset),
            static (job, rows) => job.self.Gather(job.now, job.past.Pixels, job.offset, rows));
        space.Workers.Run(past.Variance.Height, 64, (self: this, past, unmoved, scale: 1 / noise.Power(0, Coarse)),
            static (job, rows) => job.self.Raise(job.past.Variance, job.unmoved, job.scale, rows));
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySurface now, ReadOnlySurface past, float offset, Stripe rows)
    {
        foreach (int row in rows)
        {
            for (int column = 0; column < _cells.Width; column += Lanes)
            {
                Vector256<float> squares = default;
                for (int y = 2 * row; y < 2 * row + 2; y++)
                {
                    float* seen = now[2 * y] + Cell * column, known = past[2 * y] + Cell * column;
                    float* gaps = _gaps[y] + 2 * column;
                    Vector256<float> left = Follow(gaps, seen, known, now.Stride, offset);
                    Vector256<float> right = Follow(gaps + Lanes, seen + 2 * Lanes, known + 2 * Lanes, now.Stride, offset);
                    squares += SumPairs(left * left, right * right);
                }

                squares.Store(_cells[row] + column);
            }
        }

        _cells.Mirror(rows.First, rows.End, reach: 2);
    }

    /// <summary>Moves some gaps towards the sums over 2x2 pixels.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Follow(float* gaps, float* now, float* past, nint stride, float offset)
    {
        Vector256<float> sums = SumPairs(Down(now, past, stride), Down(now + Lanes, past + Lanes, stride));
        Vector256<float> gap = Vector256.Lerp(
            Vector256.Load(gaps), sums - Vector256.Create(4 * offset), Vector256.Create(Share));
        gap.Store(gaps);
        return gap;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Down(float* now, float* past, nint stride) =>
        Vector256.Load(now) - Vector256.Load(past) + (Vector256.Load(now + stride) - Vector256.Load(past + stride));

    [MethodImpl(Jit.Hot)]
    private void Raise(Surface variance, ReadOnlySurface unmoved, float scale, Stripe rows)
    {
        Vector256<float> chance = Vector256.Create(Share / (2 - Share));
        foreach (int row in rows)
        {
            float* weights = noise.Weights[0][row];
            for (int i = 0; i < variance.Width; i += Lanes)
            {
                // A block holds 16 gaps of four pixels each, and with the cells around it 64.
                Vector256<float> weight = Vector256.Load(weights + i) * scale, own = default, around = default;
                for (int j = row - 2; j < row + 2; j++)
                {
                    float* cells = _cells[j] + i;
                    Vector256<float> inner = Vector256.Load(cells - 1) + Vector256.Load(cells);
                    own += j == row - 1 || j == row ? inner : default;
                    around += inner + Vector256.Load(cells - 2) + Vector256.Load(cells + 1);
                }

                (Vector256.MaxNative(Vector256.Load(variance[row] + i), Vector256.Load(unmoved[row] + i)) + Change(FusionRule.Lasting, own * weight * (1f / 64), chance)
                    + Change(FusionRule.LastingAround, around * weight * (1f / 256), chance)).Store(variance[row] + i);
            }
        }
    }
}
