using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>
/// Transforms some surfaces into overlapping DCT blocks, has a subclass filter them, and adds them up again. It works
/// on a strip of neighbouring blocks at a time, one in each lane. The transform across is shared by the two blocks
/// that a row lies in.
/// </summary>
internal abstract unsafe class BlockWalk128(StripeWorkers workers)
{
    protected const int Half = Block.Area / 2;

    private const int Room = 5 * Block.Area;

    // Transposing by fours puts a strip's blocks into lanes out of order, which only the carry and the maps need mind.
    private static readonly Vector128<int> BlockOfLane = Permutation(lane => lane % 4 * (Lanes / 4) + lane / 4);
    private static readonly Vector128<int> LaneOfBlock =
        Permutation(block => block % (Lanes / 4) * 4 + block / (Lanes / 4));
    private static readonly Vector128<int> LaneToTheLeft =
        Permutation(lane => LaneOfBlock[(BlockOfLane[lane] + Lanes - 1) % Lanes]);

    // The taper takes the transform's factor of 8 with it.
    private static readonly float Edge = Block.Taper[0] / 8, Outer = Block.Taper[1] / 8, Inner = Block.Taper[2] / 8,
        Centre = Block.Taper[3] / 8;

    private readonly ReadOnlySurface[] _sources = new ReadOnlySurface[2];
    private readonly Surface[] _targets = new Surface[2];

    private int _reach, _gridShift, _channel;
    private IRowSink? _output;

    protected static int Lanes => Vector128<float>.Count;

    protected static VectorQuad128 Taper
    {
        [MethodImpl(Jit.Inline)]
        get => new(Vector128.Create(Edge), Vector128.Create(Outer), Vector128.Create(Inner), Vector128.Create(Centre));
    }

    protected int Sources { get; private set; }

    protected int Targets { get; private set; }

    /// <summary>The targets are mirrored as far as <paramref name="reach"/>. None may be a source.</summary>
    protected void Walk(ReadOnlySpan<ReadOnlySurface> sources, ReadOnlySpan<Surface> targets, int reach)
    {
        targets.CopyTo(_targets);
        Targets = targets.Length;
        _reach = reach;
        _gridShift = 0;
        _output = null;
        Walk(sources);
    }

    /// <summary>
    /// Stores the result as a channel of the output. The grid is moved up and left by <paramref name="gridShift"/>.
    /// </summary>
    protected void Walk(ReadOnlySpan<ReadOnlySurface> sources, int gridShift, IRowSink output, int channel)
    {
        Targets = 1;
        _gridShift = gridShift;
        _output = output;
        _channel = channel;
        Walk(sources);
    }

    /// <summary>
    /// <paramref name="halves"/> holds each source's lower half block, transformed across, and gets each target's
    /// finished
    /// upper half; more room follows. <paramref name="carries"/> holds each source's upper half, then each target's
    /// unfinished one. A row where two stripes meet is filtered by both, so a map that this writes must be none that it
    /// reads.
    /// </summary>
    protected abstract void FilterStrip(Vector128<float>* halves, Vector128<float>* carries, int column, int row);

    /// <summary>A strip's values from a map with one for each block.</summary>
    [MethodImpl(Jit.Inline)]
    protected static Vector128<float> Read(ReadOnlySurface map, int column, int row) =>
        Vector128.ShuffleNative(Vector128.Load(map[row] + column), BlockOfLane);

    [MethodImpl(Jit.Inline)]
    protected static void Write(Vector128<float> values, Surface map, int column, int row) =>
        Vector128.ShuffleNative(values, LaneOfBlock).Store(map[row] + column);

    private static Vector128<int> Permutation(Func<int, int> source) =>
        Vector128.Create(Enumerable.Range(0, Lanes).Select(source).ToArray());

    private void Walk(ReadOnlySpan<ReadOnlySurface> sources)
    {
        for (Sources = 0; Sources < sources.Length; Sources++)
        {
            _sources[Sources] = sources[Sources].Grown(_gridShift);
        }

        workers.Run(Block.Count(_sources[0].Height) - 1, 16, this, static (self, rows) => self.WalkRows(rows));
    }

    // Block row j finishes the four pixel rows above its centre, so a stripe starts one block row early.
    [MethodImpl(Jit.Hot)]
    private void WalkRows(Stripe stripe)
    {
        (int first, int end, Scratch scratch) = stripe;
        ReadOnlySurface shape = _sources[0];
        int strips = (Block.Count(shape.Width) + Lanes - 1) / Lanes, perStrip = (Sources + Targets) * Half,
            carried = 2 * Half + strips * perStrip;
        var halves = scratch.Take<Vector128<float>>(Room + carried + (Block.Step + 3) * shape.Stride / Lanes);
        Vector128<float>* leftCarries = halves + Room, rowCarries = leftCarries + 2 * Half;
        float* band = (float*)(leftCarries + carried) + 16;
        new Span<Vector128<float>>(leftCarries, carried).Clear();

        for (int row = first - 1; row <= end; row++)
        {
            int top = (row - 1) * Block.Step, count = row > first ? Math.Min(Block.Step, shape.Height - top) : 0;
            for (int strip = 0; strip < strips; strip++)
            {
                int x = (strip * Lanes - 1) * Block.Step;
                for (int i = 0; i < Sources; i++)
                {
                    ForwardAcross(_sources[i][top + Block.Step] + x, shape.Stride,
                        row < first ? rowCarries + strip * perStrip + i * Half : halves + i * Half);
                }

                if (row >= first)
                {
                    FilterStrip(halves, rowCarries + strip * perStrip, strip * Lanes, row);
                }

                for (int i = 0; i < Targets && count > 0; i++)
                {
                    InverseAcross(halves + i * Half, leftCarries + i * Half,
                        (_output is null ? _targets[i][top] : band) + x, shape.Stride, count);
                }
            }

            Finish(top, top + count, band);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Finish(int top, int bottom, float* band)
    {
        nint stride = _sources[0].Stride;
        for (int i = 0; i < Targets && _output is null && top < bottom; i++)
        {
            _targets[i].Mirror(top, bottom, _reach);
        }

        for (int y = Math.Max(top, _gridShift); y < bottom && _output is not null; y++)
        {
            _output.Store(_channel, y - _gridShift, band + (y - top) * stride + _gridShift, band + Block.Step * stride);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ForwardAcross(float* pixels, nint stride, Vector128<float>* rows)
    {
        for (int y = 0; y < Block.Step; y++, pixels += stride, rows += Block.Size)
        {
            PrefetchStrip(pixels);
            Dct128.Forward(
                VectorQuad128.Load(
                    (Vector128<float>*)pixels, 1).Transpose(), VectorQuad128.Load((Vector128<float>*)(pixels
                        + Block.Step), 1)
                        .Transpose(), out VectorQuad128 slow, out VectorQuad128 quick);
            slow.Store(rows, 1);
            quick.Store(rows + 4, 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void InverseAcross(
        Vector128<float>* rows, Vector128<float>* carry, float* pixels, nint stride, int count)
    {
        VectorQuad128 taper = Taper;
        Vector128<int> shift = LaneToTheLeft;
        for (int y = 0; y < count; y++, rows += Block.Size, carry += 4, pixels += stride)
        {
            PrefetchStrip(pixels);
            Dct128.Inverse(VectorQuad128.Load(rows, 1), VectorQuad128.Load(rows + 4, 1), out VectorQuad128 left,
                out VectorQuad128 right);
            VectorQuad128 before = new(PassRight(right.A, shift, carry), PassRight(right.B, shift, carry + 1),
                PassRight(right.C, shift, carry + 2), PassRight(right.D, shift, carry + 3));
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
        return Vector128.ConditionalSelect(
            Vector128.Equals(Vector128<int>.Indices, Vector128<int>.Zero).AsSingle(), waiting, rotated);
    }

    [MethodImpl(Jit.Inline)]
    protected static VectorQuad128 Overlap(in VectorQuad128 ending, in VectorQuad128 starting,
        in VectorQuad128 taper) => new(
        Mad(starting.A, taper.A, ending.A * taper.D), Mad(starting.B, taper.B, ending.B * taper.C),
        Mad(starting.C, taper.C, ending.C * taper.B), Mad(starting.D, taper.D, ending.D * taper.A));
}
