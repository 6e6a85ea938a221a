using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Checking;

/// <summary>What was removed from a frame, at half size and in deviations of the noise, as the matched filters take it.</summary>
internal sealed unsafe class Residual128 : RowStage
{
    private const int Scaled = 0, Mean = 4;

    private readonly MatchedFilters128 _matched;
    private ResidualTest _test = null!;

    public Residual128(Workspace space) : base(space, Mean + 1, depth: 6) => _matched = new(space, this, Scaled, Mean);

    /// <summary>Fills a tile's part of <see cref="ResidualTest.Responses"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Match(in Tile tile, ResidualTest test)
    {
        _test = test;
        Begin(tile);
        _matched.Begin(tile);
        for (int row = tile.First; row < tile.End; row++)
        {
            float* matched = _matched[row] - tile.Left, target = test.Responses[row, 0];
            for (nint x = tile.Start; x < tile.Stop; x += Lanes)
            {
                Max(Load(matched + MatchedFilters128.Line * Pitch + x), Max(
                    Load(matched + MatchedFilters128.Blob * Pitch + x), Load(matched + MatchedFilters128.Disc * Pitch + x))).Store(target + x);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Fill(int row, float* target)
    {
        float* upper = _test.Half[2 * row] + 2 * Tile.Left, lower = _test.Half[2 * row + 1] + 2 * Tile.Left;
        float* variances = _test.Noise.Variance[row, 0] + Tile.Left;
        Floats unit = All(_test.Unit);
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            Floats scale = Vector128.Sqrt(unit / Load(variances + x));
            ((Floats a, Floats b), (Floats c, Floats d)) = (Deinterleave(upper + 2 * x), Deinterleave(lower + 2 * x));
            new VectorQuad128(a * scale, b * scale, c * scale, d * scale).Store(target + Scaled * Pitch + x);
            ((a + b + (c + d)) * scale * 0.5f).Store(target + Mean * Pitch + x);
        }

        Pad(target, Mean, side: 2, reach: 2);
        Pad(target + Mean * Pitch, 1);
    }
}
