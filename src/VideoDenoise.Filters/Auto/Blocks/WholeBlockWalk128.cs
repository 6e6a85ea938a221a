using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>A walk whose filter sees all of a block's coefficients at once.</summary>
internal abstract unsafe class WholeBlockWalk128(StripeWorkers workers) : BlockWalk128(workers)
{
    /// <summary>
    /// Replaces each source's 64 coefficients with those of the target in the same place. Two more blocks of room
    /// follow.
    /// </summary>
    protected abstract void Filter(Vector128<float>* blocks, int column, int row);

    [MethodImpl(Jit.Hot)]
    protected sealed override void FilterStrip(Vector128<float>* halves, Vector128<float>* carries, int column, int row)
    {
        Vector128<float>* blocks = halves + 2 * Half;
        for (int i = 0; i < Sources; i++, carries += Half)
        {
            ForwardDown(carries, halves + i * Half, blocks + i * Block.Area);
        }

        Filter(blocks, column, row);
        for (int i = 0; i < Targets; i++, carries += Half)
        {
            InverseDown(blocks + i * Block.Area, carries, halves + i * Half);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ForwardDown(Vector128<float>* upper, Vector128<float>* lower, Vector128<float>* block)
    {
        for (int u = 0; u < Block.Size; u++, upper++, lower++, block++)
        {
            VectorQuad128 above = VectorQuad128.Load(upper, Block.Size), below = VectorQuad128.Load(lower, Block.Size);
            below.Store(upper, Block.Size);
            Dct128.Forward(above, below, out VectorQuad128 slow, out VectorQuad128 quick);
            slow.Store(block, Block.Size);
            quick.Store(block + Half, Block.Size);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void InverseDown(Vector128<float>* block, Vector128<float>* carry, Vector128<float>* rows)
    {
        VectorQuad128 taper = Taper;
        for (int u = 0; u < Block.Size; u++, block++, carry++, rows++)
        {
            Dct128.Inverse(VectorQuad128.Load(block, Block.Size), VectorQuad128.Load(block + Half, Block.Size),
                out VectorQuad128 upper,
                out VectorQuad128 lower);
            Overlap(VectorQuad128.Load(carry, Block.Size), upper, taper).Store(rows, Block.Size);
            lower.Store(carry, Block.Size);
        }
    }
}
