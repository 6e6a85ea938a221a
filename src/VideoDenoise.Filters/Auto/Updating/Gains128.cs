using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Updating;

/// <summary>Asks a gate how much of the change between two pictures to believe, in each cell and at three levels.</summary>
internal abstract unsafe class Gains128 : RowStage
{
    /// <summary>
    /// The two sets of three lines that <see cref="Blend128"/> reads: for the picture that is shown, and for the past.
    /// </summary>
    public const int Shown = 0, Kept = 3;

    /// <summary>
    /// Of the picture that is shown: its three variances, five numbers for the next gate, and a mark on the outer cells.
    /// </summary>
    public const int Variance = 6, Context = 9, Edge = 14;

    /// <summary>The three gains of the past, and then those of the picture that is shown.</summary>
    public const int Plain = 15;

    private Comparison _pictures;

    protected Gains128(Workspace space, GateWeights weights) : base(space, Plain + 6, depth: 6)
    {
        Gate = new(space, weights);
        Detector = new(space, this);
    }

    public ChangeDetector128 Detector { get; }

    public ref readonly Comparison Pictures => ref _pictures;

    protected Gate128 Gate { get; }

    /// <summary>Fills the lines of a detector's row from <see cref="ChangeDetector128.Noise"/> on.</summary>
    public abstract void Recall(int row, float* target);

    /// <summary>Copies a tile's part of some lines.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(float* source, nint sourcePitch, float* target, nint targetPitch, int lines, nint columns)
    {
        for (; lines > 0; lines--, source += sourcePitch, target += targetPitch)
        {
            for (nint x = 0; x < columns; x += Lanes)
            {
                Load(source + x).Store(target + x);
            }
        }
    }

    protected void Begin(in Tile tile, in Comparison pictures)
    {
        Begin(tile);
        _pictures = pictures;
        Detector.Begin(tile, pictures);
        Gate.Condition(pictures.Noise.Conditions);
    }

    /// <summary>Adds the features that follow the detector's. <paramref name="detected"/> is the cells' place there.</summary>
    protected abstract void Describe(int row, nint x, float* detected, Slots128 features, Floats edge);

    /// <summary>Fills the plain gains, the variances and the first three numbers of the context.</summary>
    protected abstract void Decide(int row, nint x, float* detected, Slots128 features, Slots128 outputs, float* target);

    [MethodImpl(Jit.Hot)]
    protected override void Fill(int row, float* target)
    {
        ChangeDetector128.Neighbours rows = Detector.Around(row);
        float* above = Detector.Samples(2 * row - 1, ChangeDetector128.Half, 2), own = rows.Near.Own;
        float* below = Detector.Samples(2 * row + 2, ChangeDetector128.Half, 2);

        // The gate takes long enough to fetch what the detector will measure next.
        nint stride = Pictures.Base.Stride;
        float* known = Pictures.Base[Tile.Cell * (row + 4)] + Tile.Cell * Tile.Left;
        float* seen = Pictures.Other[Tile.Cell * (row + 4)] + Tile.Cell * Tile.Left;
        float* edges = Pictures.Noise.Edges[row, 0] + Tile.Left;
        for (nint pair = 0; pair < Tile.Columns; pair += 2 * Lanes)
        {
            for (int half = 0; half < 2; half++)
            {
                nint x = pair + half * Lanes;
                Floats edge = Load(edges + x);
                Pictures.Noise.Edges.Prefetch(row + 1, Tile.Left + x);
                edge.Store(target + Edge * Pitch + x);
                ChangeDetector128.DescribeDetail(rows, x, Gate.Inputs(half));
                PrefetchCells(known + Tile.Cell * x, stride);
                ChangeDetector128.DescribeShapes(rows, x, Gate.Inputs(half));
                PrefetchCells(seen + Tile.Cell * x, stride);
                Describe(row, x, own + x, Gate.Inputs(half), edge);
            }

            Gate.Run();
            for (int half = 0; half < 2; half++)
            {
                nint x = pair + half * Lanes;
                Slots128 features = Gate.Inputs(half);
                Decide(row, x, own + x, features, Gate.Outputs(half), target + x);
                features[ChangeDetector128.Features - 2].Store(target + (Context + 3) * Pitch + x);
                features[ChangeDetector128.Features - 1].Store(target + (Context + 4) * Pitch + x);
                Floats coarse = Stencils128.Reduce(above + x, own + x, below + x);
                Prepare(target + Plain * Pitch + x, coarse, target + Kept * Pitch + x);
                Prepare(target + (Plain + 3) * Pitch + x, coarse, target + Shown * Pitch + x);
            }
        }

        Pad(target, Variance);
    }

    [MethodImpl(Jit.Inline)]
    protected static void PrefetchCells(float* samples, nint stride)
    {
        for (int y = 0; y < Tile.Cell; y++, samples += stride)
        {
            PrefetchFour(samples);
        }
    }

    /// <summary>Each level gets what its gain adds to the finer one's. The enlargements' factors are taken off here.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Prepare(float* gains, Floats coarse, float* target)
    {
        Floats fine = Load(gains), middle = Load(gains + Pitch);
        fine.Store(target);
        ((middle - fine) * (1f / 1024)).Store(target + Pitch);
        ((Load(gains + 2 * Pitch) - middle) * coarse * (1f / 1024)).Store(target + 2 * Pitch);
    }
}
