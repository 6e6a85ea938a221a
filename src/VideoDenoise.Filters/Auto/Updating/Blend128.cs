using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Updating;

/// <summary>
/// Adds the change d to the base, with a gain for each level. With h its half and c its quarter, and ↑ bilinear:
/// <code>
/// base + ↑↑fine d + ↑(↑(middle - fine) h + ↑((coarse - middle) c))
/// </code>
/// Its rows hold the picture that is shown, at full size, at half and as each cell's mean.
/// </summary>
internal sealed unsafe class Blend128(Workspace space, Gains128 gains) : RowStage(space, Mean + 1, depth: 6)
{
    public const int Half = 16, Mean = 20;

    private readonly Lows _shown = new(space, gains, Gains128.Shown), _kept = new(space, gains, Gains128.Kept);
    private Past? _past;

    public Gains128 Gains => gains;

    /// <summary>Each row that is worked out goes into <paramref name="past"/> too, with the gains for that.</summary>
    public void Begin(in Tile tile, Past? past)
    {
        Begin(tile);
        _shown.Begin(tile);
        _kept.Begin(tile);
        _past = past;
    }

    /// <summary>Updates the past alone.</summary>
    public void Keep(int row)
    {
        for (int y = Tile.Cell * row; y < Tile.Cell * (row + 1); y++)
        {
            Add<Zero, One>(y, null);
        }
    }

    /// <summary>Stores a row of the picture that is shown, with its variances and context.</summary>
    [MethodImpl(Jit.Hot)]
    public void SaveEstimate(int row, in Estimate target)
    {
        float* source = this[row] + (Tile.Start - Tile.Left);
        for (int y = 0; y < Tile.Cell; y++, source += Tile.Cell * Pitch)
        {
            float* samples = target.Picture[Tile.Cell * row + y] + Tile.Cell * Tile.Start;
            for (nint x = 0; x < Tile.Stop - Tile.Start; x += Lanes)
            {
                VectorQuad128.Load(source + x).StorePhases(samples + Tile.Cell * x);
            }
        }

        Save(gains[row] + Gains128.Variance * Pitch, 8, target.Maps[row, 0], target.Maps.Pitch);
    }

    /// <summary>Stores a row of the base, with its variances and the gains that the change got.</summary>
    [MethodImpl(Jit.Hot)]
    public void SavePrediction(int row, in Estimate target)
    {
        Comparison pictures = gains.Pictures;
        for (int y = Tile.Cell * row; y < Tile.Cell * (row + 1); y++)
        {
            float* source = pictures.Base[y], samples = target.Picture[y];
            for (nint x = Tile.Cell * Tile.Start; x < Tile.Cell * Tile.Stop; x += Lanes)
            {
                (Load(source + x) + All(pictures.Offset)).Store(samples + x);
            }
        }

        Save(gains[row] + Gains128.Plain * Pitch, 6, target.Maps[row, 3], target.Maps.Pitch);
        Save(gains.Detector[row] + ChangeDetector128.Recalled * Pitch, 3, target.Maps[row, 0], target.Maps.Pitch);
    }

    protected override void Fill(int row, float* target)
    {
        for (int y = 0; y < Tile.Cell; y++)
        {
            if (_past is not null && Tile.Owns(row))
            {
                Add<One, One>(Tile.Cell * row + y, target + y * Tile.Cell * Pitch);
            }
            else
            {
                Add<One, Zero>(Tile.Cell * row + y, target + y * Tile.Cell * Pitch);
            }
        }

        Reduce(target);
        Pad(target, Half, side: Tile.Cell);
        Pad(target + Half * Pitch, 4, side: 2);
        Pad(target + Mean * Pitch, 1, reach: 2);
    }

    private void Save(float* lines, int count, float* target, nint pitch) =>
        Gains128.Copy(lines + (Tile.Start - Tile.Left), Pitch, target + Tile.Start, pitch, count, Tile.Stop - Tile.Start);

    /// <summary>One row of samples. Each map comes as its nearest row and the next.</summary>
    [MethodImpl(Jit.Hot)]
    private void Add<TShown, TKept>(int y, float* target) where TShown : ICount where TKept : ICount
    {
        int row = y >> 2, near = y >> 1, far = near + 2 * (y & 1) - 1;
        float* nearShown = null, farShown = null, nearKept = null, farKept = null, past = null;
        if (TShown.Value > 0)
        {
            nearShown = _shown.Samples(near, 0, 2);
            farShown = _shown.Samples(far, 0, 2);
        }

        if (TKept.Value > 0)
        {
            nearKept = _kept.Samples(near, 0, 2);
            farKept = _kept.Samples(far, 0, 2);
            past = _past!.Picture[y] + Tile.Cell * Tile.Left;
        }

        float* nearGains = gains[row], farGains = gains[row + (y & 2) - 1];
        ref readonly Comparison pictures = ref gains.Pictures;
        float* known = pictures.Base[y] + Tile.Cell * Tile.Left, seen = pictures.Other[y] + Tile.Cell * Tile.Left;
        Floats offset = All(pictures.Offset + Tiny), farShare = All(MathF.Abs((y & 3) - 1.5f) / 4), nearShare = Floats.One - farShare;
        nint start = Tile.Start - Tile.Left, stop = Tile.Stop - Tile.Left;
        for (nint x = 0, end = Tile.Columns; x < end; x += Lanes)
        {
            VectorQuad128 p = VectorQuad128.LoadPhases(known + Tile.Cell * x) + new VectorQuad128(offset, offset, offset, offset);
            VectorQuad128 d = VectorQuad128.LoadPhases(seen + Tile.Cell * x) - p;
            if (TShown.Value > 0)
            {
                AddFine(p + Stencils128.Enlarge(nearShown + x, farShown + x), d, nearGains + x, nearShare, farGains + x, farShare)
                    .Store(target + x);
            }

            if (TKept.Value > 0 && x >= start && x < stop)
            {
                nint at = Gains128.Kept * Pitch + x;
                AddFine(p + Stencils128.Enlarge(nearKept + x, farKept + x), d, nearGains + at, nearShare, farGains + at, farShare)
                    .StorePhases(past + Tile.Cell * x);
            }
        }

        if (TKept.Value > 0)
        {
            _past!.Extend(Tile, y);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static VectorQuad128 AddFine(
        in VectorQuad128 sum, in VectorQuad128 change, float* near, Floats nearShare, float* far, Floats farShare)
    {
        Floats own = Mad(Load(far), farShare, Load(near) * nearShare);
        Floats left = Mad(Load(far - 1), farShare, Mad(Load(near - 1), nearShare, -own));
        Floats right = Mad(Load(far + 1), farShare, Mad(Load(near + 1), nearShare, -own));
        return new(
            Mad(Mad(left, 0.375f, own), change.A, sum.A), Mad(Mad(left, 0.125f, own), change.B, sum.B),
            Mad(Mad(right, 0.125f, own), change.C, sum.C), Mad(Mad(right, 0.375f, own), change.D, sum.D));
    }

    [MethodImpl(Jit.Hot)]
    private void Reduce(float* row)
    {
        for (float* end = row + Tile.Columns; row < end; row += Lanes)
        {
            VectorQuad128 upper = VectorQuad128.Load(row) + VectorQuad128.Load(row + 4 * Pitch);
            VectorQuad128 lower = VectorQuad128.Load(row + 8 * Pitch) + VectorQuad128.Load(row + 12 * Pitch);
            VectorQuad128 half = new(
                (upper.A + upper.B) * 0.25f, (upper.C + upper.D) * 0.25f, (lower.A + lower.B) * 0.25f, (lower.C + lower.D) * 0.25f);
            half.Store(row + Half * Pitch);
            ((half.A + half.B + (half.C + half.D)) * 0.25f).Store(row + Mean * Pitch);
        }
    }

    /// <summary>What the two coarser levels add, at half size and over sixteen.</summary>
    private sealed class Lows(Workspace space, Gains128 gains, int set) : RowStage(space, 4, depth: 3)
    {
        public new void Begin(in Tile tile) => base.Begin(tile);

        [MethodImpl(Jit.Hot)]
        protected override void Fill(int row, float* target)
        {
            Near128 near = Near128.Of(gains, row).Moved(set * Pitch);
            float* half = gains.Detector[row] + ChangeDetector128.Half * Pitch;
            for (nint x = 0; x < Tile.Columns; x += Lanes)
            {
                VectorQuad128 gain = Stencils128.Enlarge(near, Pitch + x), coarse = Stencils128.Enlarge(near, 2 * Pitch + x);
                VectorQuad128 h = VectorQuad128.Load(half + x);
                new VectorQuad128(
                    Mad(gain.A, h.A, coarse.A), Mad(gain.B, h.B, coarse.B), Mad(gain.C, h.C, coarse.C), Mad(gain.D, h.D, coarse.D))
                    .Store(target + x);
            }

            Pad(target, 4, side: 2);
        }
    }
}
