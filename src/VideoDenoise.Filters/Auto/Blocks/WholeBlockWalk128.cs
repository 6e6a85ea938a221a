namespace VideoDenoise.Filters.Auto;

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
            Four128 above = Four128.Load(upper, Block.Size), below = Four128.Load(lower, Block.Size);
            below.Store(upper, Block.Size);
            Dct128.Forward(above, below, out Four128 slow, out Four128 quick);
            slow.Store(block, Block.Size);
            quick.Store(block + Half, Block.Size);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void InverseDown(Vector128<float>* block, Vector128<float>* carry, Vector128<float>* rows)
    {
        Four128 taper = Taper;
        for (int u = 0; u < Block.Size; u++, block++, carry++, rows++)
        {
            Dct128.Inverse(Four128.Load(block, Block.Size), Four128.Load(block + Half, Block.Size), out Four128 upper,
                out Four128 lower);
            Overlap(Four128.Load(carry, Block.Size), upper, taper).Store(rows, Block.Size);
            lower.Store(carry, Block.Size);
        }
    }
}
