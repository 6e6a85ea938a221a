using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>Overlapping blocks under the orthonormal DCT.</summary>
internal static class ScalarBlocks
{
    /// <summary>
    /// Gives <paramref name="filter"/> each source's block at a column and row, and adds up what it leaves in their
    /// place.
    /// </summary>
    public static void Walk(ReadOnlySurface[] sources, Surface[] targets, int reach, Action<float[][], int, int> filter)
    {
        Array.ForEach(targets, target => target.Fill(0));
        for (int row = 0; row < Block.Count(sources[0].Height); row++)
        {
            for (int column = 0; column < Block.Count(sources[0].Width); column++)
            {
                int left = (column - 1) * Block.Step, top = (row - 1) * Block.Step;
                float[][] blocks = Array.ConvertAll(sources, source => Forward(source, left, top));
                filter(blocks, column, row);
                for (int i = 0; i < targets.Length; i++)
                {
                    AddInverse(blocks[i], targets[i], left, top);
                }
            }
        }

        Array.ForEach(targets, target => target.Mirror(0, target.Height, reach));
    }

    public static unsafe void Store(Surface clean, IRowSink output, int channel)
    {
        fixed (float* work = new float[2 * clean.Stride])
        {
            for (int y = 0; y < clean.Height; y++)
            {
                output.Store(channel, y, clean[y], work);
            }
        }
    }

    private static float Wave(int k, int pixel) =>
        Block.Basis[k % Block.Size * Block.Size + pixel % Block.Size]
            * Block.Basis[k / Block.Size * Block.Size + pixel / Block.Size];

    private static float[] Forward(ReadOnlySurface source, int left, int top)
    {
        var block = new float[Block.Area];
        for (int pixel = 0; pixel < Block.Area; pixel++)
        {
            for (int k = 0; k < Block.Area; k++)
            {
                block[k] += Wave(k, pixel) * source[left + pixel % Block.Size, top + pixel / Block.Size];
            }
        }

        return block;
    }

    private static void AddInverse(float[] block, Surface target, int left, int top)
    {
        for (int pixel = 0; pixel < Block.Area; pixel++)
        {
            (int y, int x) = Math.DivRem(pixel, Block.Size);
            for (int k = 0; k < Block.Area && (uint)(left + x) < target.Width && (uint)(top + y) < target.Height; k++)
            {
                target[left + x, top + y] += block[k] * Wave(k, pixel) * Block.Taper[x] * Block.Taper[y];
            }
        }
    }
}
