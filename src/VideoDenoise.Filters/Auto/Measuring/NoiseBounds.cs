using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>Bounds on the noise's power, from the parts of some blocks' distribution that a subject leaves alone.</summary>
internal static class NoiseBounds
{
    public const int MostBlocks = 8;

    /// <summary>The power of a Gaussian whose middle third is as narrow as the blocks' is. Sparse subjects lie outside it.</summary>
    public static float OfCore(ReadOnlySpan<BlockStatistics> blocks)
    {
        const float ThirdOfAGaussian = 0.86f;
        Span<float> values = Sorted(blocks, stackalloc float[MostBlocks * Block.Area]);
        return Power((values[2 * values.Length / 3] - values[values.Length / 3]) / ThirdOfAGaussian, NoiseRule.CoreMargin);
    }

    /// <summary>The same of the ground in each frame's own block: the quarter of it that lies away from a one-sided subject.</summary>
    public static float OfGround(ReadOnlySpan<BlockStatistics> blocks, bool isBright)
    {
        // Between the 4th and the 16th of 64.
        const float OfAGaussian = 0.89f;
        Span<float> values = stackalloc float[Block.Area];
        float width = 0;
        foreach (BlockStatistics block in blocks)
        {
            Sorted([block.First], values);
            width += isBright ? values[15] - values[3] : values[^4] - values[^16];
        }

        return Power(width / blocks.Length / OfAGaussian, NoiseRule.GroundMargin);
    }

    private static float Power(float deviation, float margin) => MathF.Max(deviation * deviation * margin, NoiseRule.RoundingFloor);

    private static Span<float> Sorted(scoped ReadOnlySpan<BlockStatistics> blocks, Span<float> room)
    {
        room = room[..(blocks.Length * Block.Area)];
        for (int row = 0; row < blocks.Length * Block.Size; row++)
        {
            blocks[row / Block.Size].Row(row % Block.Size).CopyTo(room[(row * Block.Size)..]);
        }

        room.Sort();
        return room;
    }
}
