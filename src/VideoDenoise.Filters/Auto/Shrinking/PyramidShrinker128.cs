using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using static VideoDenoise.Filters.Auto.Shrinking.PyramidDetails128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// Shrinks two levels of a Laplacian pyramid, and the blotches below them. Of a level's detail e, whose parts a and b
/// vary only across and only down, it removes
/// <code>
/// n / (1 + W n²), where n = g e + (ga - g) a + (gb - g) b
/// </code>
/// The gate gives the three shares, and W, which spares a sample that stands out. The rows hold what is removed at half
/// size, over sixteen.
/// </summary>
internal sealed unsafe class PyramidShrinker128 : RowStage, IShrinker
{
    private readonly Blend128 _picture;
    private readonly PyramidDetails128 _details;
    private readonly Shares _shares;

    public PyramidShrinker128(Workspace space, GateWeights weights, Blend128 picture) : base(space, 4, depth: 3)
    {
        _picture = picture;
        _details = new(space, picture);
        _shares = new(space, weights, picture, _details);
    }

    public void Begin(in Tile tile, NoiseModel noise)
    {
        Begin(tile);
        _details.Begin(tile);
        _shares.Begin(tile, noise);
    }

    [MethodImpl(Jit.Hot)]
    public void Clean(int y, float* target)
    {
        int near = y >> 1, far = near + 2 * (y & 1) - 1;
        float* nearRemoved = Samples(near, 0, 2), farRemoved = Samples(far, 0, 2), shares = _shares[y >> 2];
        float* nearHalf = _picture.Samples(near, Blend128.Half, 2), farHalf = _picture.Samples(far, Blend128.Half, 2);
        float* nearAcross = _details.AcrossAt(near), farAcross = _details.AcrossAt(far);
        float* down = _details[y >> 2] + (Down + 2 * (y & 3)) * Pitch, samples = _picture.Samples(y, 0, Tile.Cell);
        for (nint x = Tile.Start - Tile.Left, end = Tile.Stop - Tile.Left; x < end; x += Lanes, target += Tile.Cell * Lanes)
        {
            VectorQuad128 own = VectorQuad128.Load(samples + x), gains = VectorQuad128.Load(shares + x);
            VectorQuad128 low = Stencils128.Enlarge(nearHalf + x, farHalf + x);
            VectorQuad128 b = Stencils128.Enlarge(Load(down + x + Pitch - 1), Load(down + x), Load(down + x + Pitch), Load(down + x + 1));
            float* a = nearAcross + x, beyond = farAcross + x;
            VectorQuad128 noise = new(
                Removed(gains, own.A, low.A, Stencils128.Lean(a, beyond), b.A),
                Removed(gains, own.B, low.B, Stencils128.Lean(a + Pitch, beyond + Pitch), b.B),
                Removed(gains, own.C, low.C, Stencils128.Lean(a + 2 * Pitch, beyond + 2 * Pitch), b.C),
                Removed(gains, own.D, low.D, Stencils128.Lean(a + 3 * Pitch, beyond + 3 * Pitch), b.D));
            (own - noise - Stencils128.Enlarge(nearRemoved + x, farRemoved + x)).StorePhases(target);
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Fill(int row, float* target)
    {
        Near128 shares = Near128.Of(_shares, row), picture = Near128.Of(_picture, row), details = Near128.Of(_details, row);
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            VectorQuad128 own = VectorQuad128.Load(picture.Own + Blend128.Half * Pitch + x);
            VectorQuad128 gains = VectorQuad128.Load(shares.Own + Shares.Middle * Pitch + x);
            VectorQuad128 low = Stencils128.Enlarge(picture, Blend128.Mean * Pitch + x);
            VectorQuad128 blotch = Stencils128.Enlarge(shares, Shares.Blotch * Pitch + x);
            nint a = MiddleAcross * Pitch + x;
            float* b = details.Own + MiddleDown * Pitch + x;
            Floats first = Removed(gains, own.A, low.A, Stencils128.Lean(details.Own + a, details.Above + a), Stencils128.Lean(b, b - 1));
            Floats second = Removed(gains, own.B, low.B,
                Stencils128.Lean(details.Own + a + Pitch, details.Above + a + Pitch), Stencils128.Lean(b, b + 1));
            Floats third = Removed(gains, own.C, low.C,
                Stencils128.Lean(details.Own + a, details.Below + a), Stencils128.Lean(b + Pitch, b + Pitch - 1));
            Floats fourth = Removed(gains, own.D, low.D,
                Stencils128.Lean(details.Own + a + Pitch, details.Below + a + Pitch), Stencils128.Lean(b + Pitch, b + Pitch + 1));
            new VectorQuad128(Mad(first, 1f / 16, blotch.A), Mad(second, 1f / 16, blotch.B),
                Mad(third, 1f / 16, blotch.C), Mad(fourth, 1f / 16, blotch.D)).Store(target + x);
        }

        Pad(target, 4, side: 2);
    }

    /// <summary>The enlargements come with their factors: sixteen for <paramref name="low"/>, and four for the parts.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Removed(in VectorQuad128 gains, Floats own, Floats low, Floats across, Floats down)
    {
        Floats n = Mad(Mad(low, -1f / 16, own), gains.A, Mad(across, gains.B, down * gains.C));
        return n / Mad(n * n, gains.D, Floats.One);
    }

    /// <summary>For the fine and the middle level: g, (ga - g) / 4, (gb - g) / 4 and W. Then the blotch, over 256.</summary>
    private sealed class Shares(Workspace space, GateWeights weights, Blend128 picture, PyramidDetails128 details)
        : RowStage(space, Blotch + 1, depth: 4)
    {
        public const int Middle = 4, Blotch = 8;

        private readonly Gate128 _gate = new(space, weights);

        // For each of two vectors: one over the noise at the fine and the middle level, and two sizes of blotch.
        private readonly Floats* _held = (Floats*)space.NewFloats(8 * Lanes);
        private NoiseModel _noise = null!;

        public void Begin(in Tile tile, NoiseModel noise)
        {
            Begin(tile);
            _gate.Condition(noise.Conditions);
            _noise = noise;
        }

        protected override void Fill(int row, float* target)
        {
            Near128 powers = Near128.Of(details, row), near = Near128.Of(picture, row);
            float* top = picture[row - 2], bottom = picture[row + 2], maps = picture.Gains[row];
            float* noise = _noise.Variance[row, 0] + Tile.Left;
            for (nint pair = 0; pair < Tile.Columns; pair += 2 * Lanes)
            {
                for (int half = 0; half < 2; half++)
                {
                    nint x = pair + half * Lanes;
                    Describe(powers.Moved(x), top + x, near.Moved(x), bottom + x, maps + x, noise + x, half);
                }

                _gate.Run();
                Decide(0, target + pair);
                Decide(1, target + pair + Lanes);
            }

            Pad(target + Blotch * Pitch, 1);
        }

        [MethodImpl(Jit.Hot)]
        private void Describe(in Near128 powers, float* top, in Near128 near, float* bottom, float* maps, float* noise, int half)
        {
            Floats wide = Stencils128.Wide(top, near, bottom, Blend128.Mean * Pitch), mean = near.Mean(Blend128.Mean * Pitch);
            Floats* held = _held + 4 * half;
            (held[2], held[3]) = (near.Centre(Blend128.Mean * Pitch) - mean, mean - wide);
            Slots128 features = _gate.Inputs(half);
            for (nint level = 0; level < 3; level++)
            {
                Floats variance = Load(maps + (Gains128.Variance + level) * Pitch) + All(_noise.Static);
                Floats unit = All(1 / _noise.Levels[level]) / (variance * Load(noise));
                features[12 + level] = Log2(variance, 0.005f, offset: 3);
                features[15 + level] = Load(maps + (Gains128.Context + level) * Pitch);
                if (level == 2)
                {
                    features[10] = Log2(Square(held[2]) * unit * 25, 0.3f);
                    features[11] = Log2(Square(held[3]) * unit * 250, 0.3f);
                    break;
                }

                held[level] = unit;
                nint at = (Powers + 3 * level) * Pitch;
                features[5 * level] = Log2(powers.Centre(at) * unit, 0.3f);
                features[5 * level + 1] = Log2(powers.Centre(at + Pitch) * unit, 0.3f);
                features[5 * level + 2] = Log2(powers.Mean(at) * unit, 0.2f, scale: 2);
                features[5 * level + 3] = Log2(powers.Mean(at + Pitch) * unit, 0.2f, scale: 2);
                features[5 * level + 4] = Log2(powers.Mean(at + 2 * Pitch) * unit, 0.2f, scale: 2);
            }

            features[18] = Load(maps + Gains128.Edge * Pitch);
        }

        [MethodImpl(Jit.Hot)]
        private void Decide(int half, float* target)
        {
            Slots128 gates = _gate.Outputs(half);
            Floats* held = _held + 4 * half;
            for (nint level = 0; level < 2; level++)
            {
                Floats share = Sigmoid(gates[4 * level]);
                new VectorQuad128(share, (Sigmoid(gates[4 * level + 1]) - share) * 0.25f,
                    (Sigmoid(gates[4 * level + 2]) - share) * 0.25f, Exp2(gates[4 * level + 3]) * held[level])
                    .Store(target + level * Middle * Pitch);
            }

            (Mad(Sigmoid(gates[8]), held[2], Sigmoid(gates[9]) * held[3]) * (1f / 256)).Store(target + Blotch * Pitch);
        }
    }
}
