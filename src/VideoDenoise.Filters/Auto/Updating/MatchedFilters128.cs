using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Updating;

/// <summary>
/// For each cell, the greatest squared response of the half-size change to a point, a blob, a disc and a line in any
/// of eight directions. Noise alone gives each filter a response of deviation 1.
/// </summary>
/// <param name="space">For its memory.</param>
/// <param name="change">Has the change in deviations of its noise.</param>
/// <param name="scaled">The first of its four lines at half size.</param>
/// <param name="mean">The line of its cells' means.</param>
internal sealed unsafe class MatchedFilters128(Workspace space, RowStage change, int scaled, int mean) : RowStage(space, 4, depth: 3)
{
    public const int Line = 0, Blob = 1, Disc = 2, Point = 3;

    private const int Reach = 4, Length = 2 * Reach + 1;

    // From a cell's first sample to the others of its row, in the even and the odd column of each cell.
    private const int EvenFarLeft = -2, OddFarLeft = Pitch - 2, EvenLeft = -1, OddLeft = Pitch - 1, Even = 0, Odd = Pitch;
    private const int EvenRight = 1, OddRight = Pitch + 1, EvenFarRight = 2, OddFarRight = Pitch + 2;

    public new void Begin(in Tile tile) => base.Begin(tile);

    protected override void Fill(int row, float* target)
    {
        float** rows = stackalloc float*[Length + 1];
        for (int i = 0; i <= Length; i++)
        {
            rows[i] = change.Samples(2 * row + i - Reach, scaled, 2);
        }

        FindShallow(rows + Reach, target);
        FindSteep(rows + Reach, target);
        FindBlobs(rows + Reach, target);
        FindDiscs(Near128.Of(change, row), target);
        Pad(target, Point);
    }

    /// <summary>Two parallel lines, each alone and both as a wide one.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Strongest(Floats first, Floats second) =>
        Max(Max(first * first, second * second), Square(first + second) * 0.5f);

    /// <summary>Across the columns, through five rows or one.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Shallow(float* a, float* b, float* c, float* d, float* e) =>
        Load(a + EvenFarLeft) + (Load(b + OddFarLeft) + Load(b + EvenLeft)) + (Load(d + EvenRight) + Load(d + OddRight))
        + Load(e + EvenFarRight) + (Load(c + OddLeft) + Load(c + Even) + Load(c + Odd));

    [MethodImpl(Jit.Inline)]
    private static Floats Diagonal(float** rows, nint x, nint step) =>
        Load(rows[-4 * step] + x + EvenFarLeft) + Load(rows[-3 * step] + x + OddFarLeft) + Load(rows[-2 * step] + x + EvenLeft)
        + (Load(rows[-step] + x + OddLeft) + Load(rows[0] + x + Even) + Load(rows[step] + x + Odd))
        + (Load(rows[2 * step] + x + EvenRight) + Load(rows[3 * step] + x + OddRight) + Load(rows[4 * step] + x + EvenFarRight));

    /// <summary>Down the rows, through five columns or one.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Steep(float** rows, nint x, nint a, nint b, nint c, nint d, nint e) =>
        Load(rows[-4] + x + a) + (Load(rows[-3] + x + b) + Load(rows[-2] + x + b)) + (Load(rows[2] + x + d) + Load(rows[3] + x + d))
        + Load(rows[4] + x + e) + (Load(rows[-1] + x + c) + Load(rows[0] + x + c) + Load(rows[1] + x + c));

    [MethodImpl(Jit.Hot)]
    private void FindShallow(float** rows, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            float* a = rows[-2] + x, b = rows[-1] + x, c = rows[0] + x, d = rows[1] + x, e = rows[2] + x, f = rows[3] + x;
            Floats best = Strongest(Shallow(c, c, c, c, c), Shallow(d, d, d, d, d));
            best = Max(best, Strongest(Shallow(a, b, c, d, e), Shallow(b, c, d, e, f)));
            best = Max(best, Strongest(Shallow(e, d, c, b, a), Shallow(f, e, d, c, b)));
            Max(best, Strongest(Diagonal(rows, x, 1), Diagonal(rows + 1, x, 1))).Store(target + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindSteep(float** rows, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            Floats best = Strongest(Steep(rows, x, Even, Even, Even, Even, Even), Steep(rows, x, Odd, Odd, Odd, Odd, Odd));
            best = Max(best, Strongest(
                Steep(rows, x, EvenLeft, OddLeft, Even, Odd, EvenRight), Steep(rows, x, OddLeft, Even, Odd, EvenRight, OddRight)));
            best = Max(best, Strongest(
                Steep(rows, x, EvenRight, Odd, Even, OddLeft, EvenLeft), Steep(rows, x, OddRight, EvenRight, Odd, Even, OddLeft)));
            best = Max(best, Strongest(Diagonal(rows, x, -1), Diagonal(rows + 1, x, -1)));
            (Max(best, Load(target + x)) * (1f / Length)).Store(target + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindBlobs(float** rows, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            Floats blob = default, point = default;
            for (nint y = 0; y < 2; y++)
            {
                Near128 near = new(rows[y - 1] + x, rows[y] + x, rows[y + 1] + x);
                Floats even = near.Column(Even), odd = near.Column(Odd);
                blob = Max(blob, Max(
                    Square(Mad(even, 2, near.Column(OddLeft) + odd)), Square(Mad(odd, 2, even + near.Column(EvenRight)))));
                point = Max(point, Max(Square(near.Centre(Even)), Square(near.Centre(Odd))));
            }

            (blob * (1f / 36)).Store(target + Blob * Pitch + x);
            point.Store(target + Point * Pitch + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindDiscs(Near128 rows, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            (Square(rows.Mean(mean * Pitch + x)) * (64f / 9)).Store(target + Disc * Pitch + x);
        }
    }
}
