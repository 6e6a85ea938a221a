using static VideoDenoise.Filters.Auto.Lanes128;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Transforms some surfaces into overlapping DCT blocks, has a subclass filter them, and adds them up again. It works
/// on a strip of neighbouring blocks at a time, one in each lane. The transform across is shared by the two blocks
/// that a row lies in.
/// </summary>
internal abstract unsafe class BlockWalk128
{
    private const int Half = Block.Area / 2;

    // Transposing by fours puts a strip's blocks into lanes out of order, which only the carry and the maps need mind.
    private static readonly Vector128<int> BlockOfLane = Permutation(lane => lane % 4 * (Lanes / 4) + lane / 4);
    private static readonly Vector128<int> LaneOfBlock = Permutation(block => block % (Lanes / 4) * 4 + block / (Lanes / 4));
    private static readonly Vector128<int> LaneToTheLeft = Permutation(lane => LaneOfBlock[(BlockOfLane[lane] + Lanes - 1) % Lanes]);

    // The taper takes the transform's factor of 8 with it.
    private static readonly float Edge = Block.Taper[0] / 8, Outer = Block.Taper[1] / 8, Inner = Block.Taper[2] / 8, Centre = Block.Taper[3] / 8;

    private readonly Surface[] _sources = new Surface[2];
    private readonly Surface[] _targets = new Surface[2];
    private readonly RowPass _pass;
    private int _sourceCount, _targetCount, _reach;

    protected BlockWalk128(StripeWorkers workers) => _pass = new(workers, 16, WalkRows);

    protected static int Lanes => Vector128<float>.Count;

    /// <summary>The targets are mirrored as far as <paramref name="reach"/>. None may be a source.</summary>
    protected void Walk(ReadOnlySpan<Surface> sources, ReadOnlySpan<Surface> targets, int reach)
    {
        sources.CopyTo(_sources);
        targets.CopyTo(_targets);
        (_sourceCount, _targetCount, _reach) = (sources.Length, targets.Length, reach);
        _pass.Run(Block.Count(sources[0].Height) - 1);
    }

    /// <summary>
    /// Replaces each source's 64 coefficients with those of the target in the same place. Two more blocks of room
    /// follow. A row where two stripes meet is filtered by both, so a map that this writes must be none that it reads.
    /// </summary>
    protected abstract void Filter(Vector128<float>* blocks, int column, int row);

    /// <summary>A strip's values from a map with one for each block.</summary>
    [MethodImpl(Jit.Inline)]
    protected static Vector128<float> Read(Surface map, int column, int row) => Vector128.ShuffleNative(Vector128.Load(map[row] + column), BlockOfLane);

    [MethodImpl(Jit.Inline)]
    protected static void Write(Vector128<float> values, Surface map, int column, int row) =>
        Vector128.ShuffleNative(values, LaneOfBlock).Store(map[row] + column);

    private static Vector128<int> Permutation(Func<int, int> source)
    {
        Vector128<int> lanes = default;
        for (int lane = 0; lane < Lanes; lane++)
        {
            lanes = lanes.WithElement(lane, source(lane));
        }

        return lanes;
    }

    // Block row j finishes the four pixel rows above its centre, so a stripe starts one block row early.
    [MethodImpl(Jit.Hot)]
    private void WalkRows(int first, int end, Scratch scratch)
    {
        int strips = (Block.Count(_sources[0].Width) + Lanes - 1) / Lanes, perStrip = (_sourceCount + _targetCount) * Half;
        var blocks = scratch.Take<Vector128<float>>(4 * Block.Area + 3 * Half + strips * perStrip);
        Vector128<float>* half = blocks + 4 * Block.Area, leftCarries = half + Half, rowCarries = leftCarries + 2 * Half;
        new Span<Vector128<float>>(leftCarries, 2 * Half + strips * perStrip).Clear();

        for (int row = first - 1; row <= end; row++)
        {
            for (int strip = 0; strip < strips; strip++)
            {
                Vector128<float>* carry = rowCarries + strip * perStrip;
                int x = (strip * Lanes - 1) * Block.Step, y = row * Block.Step;
                for (int i = 0; i < _sourceCount; i++, carry += Half)
                {
                    ForwardAcross(_sources[i][y] + x, _sources[i].Stride, half);
                    ForwardDown(carry, half, blocks + i * Block.Area);
                }

                if (row < first)
                {
                    continue;
                }

                Filter(blocks, strip * Lanes, row);
                for (int i = 0; i < _targetCount; i++, carry += Half)
                {
                    InverseDown(blocks + i * Block.Area, carry, half);
                    if (row > first)
                    {
                        InverseAcross(half, leftCarries + i * Half, _targets[i][y - Block.Step] + x, _targets[i].Stride, Math.Min(Block.Step, _targets[i].Height + Block.Step - y));
                    }
                }
            }

            for (int i = 0; i < _targetCount && row > first; i++)
            {
                _targets[i].Mirror((row - 1) * Block.Step, Math.Min(row * Block.Step, _targets[i].Height), _reach);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ForwardAcross(float* pixels, nint stride, Vector128<float>* rows)
    {
        for (int y = 0; y < Block.Step; y++, pixels += stride, rows += Block.Size)
        {
            PrefetchStrip(pixels);
            Dct128.Forward(Four128.Load((Vector128<float>*)pixels, 1).Transpose(), Four128.Load((Vector128<float>*)(pixels + Block.Step), 1).Transpose(), rows, 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ForwardDown(Vector128<float>* upper, Vector128<float>* lower, Vector128<float>* block)
    {
        for (int u = 0; u < Block.Size; u++, upper++, lower++, block++)
        {
            Four128 above = Four128.Load(upper, Block.Size), below = Four128.Load(lower, Block.Size);
            below.Store(upper, Block.Size);
            Dct128.Forward(above, below, block, Block.Size);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void InverseDown(Vector128<float>* block, Vector128<float>* carry, Vector128<float>* rows)
    {
        Four128 taper = new(Vector128.Create(Edge), Vector128.Create(Outer), Vector128.Create(Inner), Vector128.Create(Centre));
        for (int u = 0; u < Block.Size; u++, block++, carry++, rows++)
        {
            Dct128.Inverse(block, Block.Size, out Four128 upper, out Four128 lower);
            Overlap(Four128.Load(carry, Block.Size), upper, taper).Store(rows, Block.Size);
            lower.Store(carry, Block.Size);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void InverseAcross(Vector128<float>* rows, Vector128<float>* carry, float* pixels, nint stride, int count)
    {
        Four128 taper = new(Vector128.Create(Edge), Vector128.Create(Outer), Vector128.Create(Inner), Vector128.Create(Centre));
        Vector128<int> shift = LaneToTheLeft;
        for (int y = 0; y < count; y++, rows += Block.Size, carry += 4, pixels += stride)
        {
            PrefetchStrip(pixels);
            Dct128.Inverse(rows, 1, out Four128 left, out Four128 right);
            Four128 before = new(PassRight(right.A, shift, carry), PassRight(right.B, shift, carry + 1), PassRight(right.C, shift, carry + 2), PassRight(right.D, shift, carry + 3));
            Overlap(before, left, taper).Transpose().Store((Vector128<float>*)pixels, 1);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void PrefetchStrip(float* pixels)
    {
        for (int line = 0; line < Vector128<float>.Count / 4; line++)
        {
            Prefetch(pixels + 64 + 16 * line);
        }
    }

    /// <summary>Gives each block its left neighbour's value. The last block's waits for the next strip.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> PassRight(Vector128<float> values, Vector128<int> shift, Vector128<float>* carry)
    {
        Vector128<float> rotated = Vector128.ShuffleNative(values, shift), waiting = *carry;
        *carry = rotated;
        return Vector128.ConditionalSelect(Vector128.Equals(Vector128<int>.Indices, Vector128<int>.Zero).AsSingle(), waiting, rotated);
    }

    [MethodImpl(Jit.Inline)]
    private static Four128 Overlap(in Four128 ending, in Four128 starting, in Four128 taper) => new(
        Mad(starting.A, taper.A, ending.A * taper.D), Mad(starting.B, taper.B, ending.B * taper.C),
        Mad(starting.C, taper.C, ending.C * taper.B), Mad(starting.D, taper.D, ending.D * taper.A));
}
