using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

internal sealed class ScalarFusion(BlockNoise noise) : IFusion
{
    public void Run(
        int channel, ReadOnlySurface now, ReadOnlyEstimate past, float offset, Gates gates, Estimate fused, Pilot pilot)
    {
        ScalarBlocks.Walk([now, past.Pixels], [fused.Pixels, pilot.Pixels], Surface.Border,
            (blocks, column, row) =>
        {
            float[] seen = blocks[0], known = blocks[1];
            float mean = seen[0];
            known[0] += Block.Size * offset;
            float[] levels = [.. Enumerable.Range(0, Block.Area).Select(k => noise.Power(channel, column, row, k))];
            float[] powers = [.. levels.Select((level, k) => Numbers.Square(seen[k] - known[k]) / level)];
            float pastNoise = past.Variance[column, row], expected = 1 + MathF.Min(pastNoise, gates.MostExpected);
            float changed = gates.Block.Change(powers.Average(), expected);
            float spread = 1 + pastNoise + gates.Drift + changed, kept = 0;
            expected /= 1 + FusionRule.Alarm * changed;
            for (int k = 0; k < Block.Area; k++)
            {
                float keep = 1 / (spread + gates.Band.Change(Band(powers, k), expected)
                    + gates.Coefficient.Change(powers[k], expected));
                kept += keep / Block.Area;
                seen[k] = float.Lerp(seen[k], known[k],
                    k > 0 ? keep : 1 / (spread + gates.Mean.Change(powers[0], expected)));
                float Limit(float kept) => FusionRule.PilotLimit(channel) * (1 - kept + noise.Frozen(channel));
                float excess = Numbers.Square(seen[k]) / levels[k] - Limit(keep);
                float ramp = FusionRule.PilotRamp * Limit(1 / spread);
                known[k] = seen[k] * (k == 0 ? 1 : Math.Clamp(0.5f + excess / ramp, 0, 1));
            }

            fused.Variance[column, row] = 1 - kept;
            pilot.Sums[column, row] = Block.Size * seen[0];
            pilot.Residues[column, row] = Block.Size * (mean - seen[0]);
        });
        pilot.Sums.Mirror(0, pilot.Sums.Height);
    }

    private static float Band(float[] powers, int k) => Enumerable.Range(0, 9).Average(i =>
        powers[Plane.Mirror(k / Block.Size + i / 3 - 1, Block.Size) * Block.Size
            + Plane.Mirror(k % Block.Size + i % 3 - 1, Block.Size)]);
}
