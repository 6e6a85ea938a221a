using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// Finds the noise that is too coarse for a block to see. The sums of the blocks are a picture of their own, a
/// quarter of the size, and this filters it as blocks again.
/// </summary>
internal sealed unsafe class Blotches128(Workspace space, BlockNoise noise) : WholeBlockWalk128(space.Workers)
{
    private readonly float[] _spectrum =
        [.. Enumerable.Range(0, Block.Area).Select(k => 1 / (Block.FastPower[k] * Block.PowerInSums(k)))];
    private readonly Surface[] _corrections = Block.NewMaps(space);
    private readonly Surface _slopes =
        space.NewSurface(Block.Count(Block.Count(space.Width())), Block.Count(Block.Count(space.Height())));

    /// <summary>What to add to each block's sum.</summary>
    [MethodImpl(Jit.Hot)]
    public Surface Find(int channel, ReadOnlySurface sums, ReadOnlySurface variance)
    {
        ReadOnlySurface weights = noise.Weights[channel];
        float scale = noise.Spectra[channel][0] / ShrinkRule.BlotchRamp;
        for (int row = 0; row < Block.Count(sums.Height); row++)
        {
            for (int column = 0; column < Block.Count(sums.Width); column++)
            {
                int x = Math.Min(column * Block.Step, sums.Width - 1), y = Math.Min(row * Block.Step, sums.Height - 1);
                _slopes[column, row] = scale * weights[x, y] / variance[x, y];
            }
        }

        Walk([sums], [_corrections[channel]], reach: 1);
        return _corrections[channel];
    }

    [MethodImpl(Jit.Hot)]
    protected override void Filter(Vector128<float>* sums, int column, int row)
    {
        Vector128<float> slope = Read(_slopes, column, row);
        for (int k = 0; k < Block.Area; k++)
        {
            bool sought = k > 0 && k % Block.Size < ShrinkRule.BlotchBand && k / Block.Size < ShrinkRule.BlotchBand;
            Vector128<float> gain = sums[k] * sums[k] * _spectrum[k] * slope - Vector128.Create(ShrinkRule.BlotchStart);
            sums[k] = sought ? sums[k] * Vector128.ClampNative(gain, default, Vector128<float>.One) - sums[k] : default;
        }
    }
}
