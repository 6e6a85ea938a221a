using System.Runtime.InteropServices;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// Fits a profile to one channel of the calm blocks. Each block gives a <em>sample</em>, which is noise but for what
/// detail leaks in, and a <em>witness</em>, which has that detail and independent noise. Weighing a sample's
/// coefficients by how quiet the witness is so keeps detail out without biasing the noise.
/// </summary>
internal sealed unsafe class NoiseFit
{
    private const int Size = Block.Size;

    // The colours that are taken out of a mosaic leave holes in its brightness above this frequency.
    private const int FinestInAMosaic = 5;

    private readonly CalmBlocks _blocks;
    private readonly (int X, int Y) _shift;
    private readonly NoiseCharacter _character;
    private readonly bool _findsFrozen;
    private readonly Workspace _space;
    private readonly int _channel;
    private readonly float[] _powers = new float[Curve.Knots * Block.Area],
        _weights = new float[Curve.Knots * Block.Area];

    // The sample's and the witness's power where the picture is plain, in units of the noise.
    private readonly float[] _plainSample = new float[Block.Area], _plainWitness = new float[Block.Area];

    private ReadOnlySurface _now, _other;
    private bool _moved;
    private Shapes _shapes;

    // How many times the lowest frequencies exceeded their cap.
    private float _coarse;

    public NoiseFit(Workspace space, CalmBlocks blocks, int channel, bool findsPattern)
    {
        _space = space;
        _channel = channel;
        _blocks = blocks;
        _shift = space.Shift(channel);
        _character = new(space.Format.Layout == Layout.Bayer && channel == 0 ? FinestInAMosaic : Size - 1);
        _findsFrozen = findsPattern;
    }

    public NoiseProfile Result { get; } = new();

    /// <summary>Impulses have been filled in from their neighbours, which smears the noise in places.</summary>
    public bool IsMended { get; set; }

    /// <summary>A subject that changes the colour changes the brightness too, so colour is doubted no more than that.</summary>
    public float MostDoubt { get; set; } = 1;

    /// <summary>A line camera's block is mostly mirror images, so its noise is spread and coarse by nature.</summary>
    private bool IsThin => Math.Min(_space.Width(), _space.Height()) < Size / 2;

    /// <summary>From two frames: the sample is their difference, and the witness their sum.</summary>
    public void Moved(ReadOnlySurface now, ReadOnlySurface last, NoiseProfile? guess) =>
        Fit(now, last, moved: true, guess);

    /// <summary>From one frame: the witness is the next block.</summary>
    public void Still(ReadOnlySurface now) => Fit(now, now, moved: false, guess: null);

    private static Span<Vector256<float>> Rows(Span<float> block) =>
        MemoryMarshal.Cast<float, Vector256<float>>(block[..Block.Area]);

    private void Fit(ReadOnlySurface now, ReadOnlySurface other, bool moved, NoiseProfile? guess)
    {
        _now = now;
        _other = other;
        _moved = moved;
        if (guess is null)
        {
            Result.Curve.Power.AsSpan().Fill(1e12f);
            Result.Spectrum.AsSpan().Fill(1);
            _character.Forget();
        }

        // The weights need a guess of the noise. With none, the first round weighs all alike.
        for (int round = guess is null ? 3 : 1; round > 0; round--)
        {
            _shapes = default;
            Array.Clear(_plainSample);
            Array.Clear(_plainWitness);
            for (int knot = 0; knot < Curve.Knots; knot++)
            {
                Gather(knot, guess ?? Result);
            }

            Separate((guess ?? Result).Spectrum);
        }

        _character.Add(Result.Spectrum, Result.Power, Survey(), IsMended, MostDoubt);
        FallBack(_character.Doubt);
        Result.Curve.CutPeaks();
        Result.Doubt = _character.Doubt;
        Result.Unseen = _character.Unseen;
        Result.Tails = _character.Tails;
        Result.Frozen = moved && _findsFrozen ? _character.Frozen() : 0;
    }

    private (BlockStatistics Sample, BlockStatistics Witness) At(CalmBlocks.Place place)
    {
        const float Half = 0.70710678f;
        int x = place.X >> _shift.X;
        int otherX = _moved ? place.OtherX >> _shift.X : Math.Min(x + place.OtherX - place.X, _now.Width);
        float* own = _now[place.Y >> _shift.Y] + x, partner = _other[place.OtherY >> _shift.Y] + otherX;
        return _moved
            ? (new BlockStatistics(own, Half, partner, -Half, _now.Stride),
                new BlockStatistics(own, Half, partner, Half, _now.Stride))
            : (new BlockStatistics(own, 1, partner, 0, _now.Stride),
                new BlockStatistics(own, 0, partner, 1, _now.Stride));
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(int knot, NoiseProfile guess)
    {
        Span<Vector256<float>> powers = Rows(_powers.AsSpan(knot * Block.Area)), spectrum = Rows(guess.Spectrum);
        Span<Vector256<float>> weights = Rows(_weights.AsSpan(knot * Block.Area));
        Span<Vector256<float>> plainSample = Rows(_plainSample), plainWitness = Rows(_plainWitness);
        Vector256<float>* sample = stackalloc Vector256<float>[Size], witness = stackalloc Vector256<float>[Size];
        float* aligned = stackalloc float[Block.Area];
        powers.Clear();
        weights.Clear();
        float brightness = 0;
        foreach (CalmBlocks.Place place in _blocks[knot])
        {
            brightness += place.Brightness / _blocks[knot].Length;
        }

        float level = guess == Result ? guess.Curve.Power[knot] : guess.Curve.At(brightness);
        foreach (CalmBlocks.Place place in _blocks[knot])
        {
            (BlockStatistics Sample, BlockStatistics Witness) block = At(place);
            float shifted = 0;
            (_moved && !IsThin ? block.Sample.Aligned(aligned, out shifted) : block.Sample).Powers(sample);
            block.Witness.Powers(witness);
            float unshaded = 1 / _space.ShadingAt(place.X + Size / 2, place.Y + Size / 2);
            for (int v = 0; v < Size && unshaded < 1; v++)
            {
                (sample[v], witness[v]) = (sample[v] * unshaded, witness[v] * unshaded);
            }

            // The coarsest coefficients say whether the block is plain, without a say in what is found at the others.
            float coarse = Vector128.Sum((witness[0] + witness[1]).GetLower()) / (7 * level * guess.Spectrum[1]);
            float plain = 1 / (level * Numbers.Square(4 + coarse));
            Vector256<float> total = default, own = default;
            for (int v = 0; v < Size; v++)
            {
                own += sample[v] / spectrum[v];
                plainSample[v] += sample[v] * plain;
                plainWitness[v] += witness[v] * plain;
                total += Vector256.MinNative(witness[v] /= spectrum[v] * level, Vector256.Create(25f));
            }

            _shapes.Add(block.Sample, level, Vector256.Sum(own) / (Block.Area * level), shifted);

            // Detail anywhere in the block warns of detail at each coefficient.
            Vector256<float> busy = Vector256.Create(1 + 3 * Vector256.Sum(total) / Block.Area);
            for (int v = 0; v < Size; v++)
            {
                Vector256<float> loud = busy + witness[v], weight = Vector256<float>.One / (loud * loud);
                powers[v] += weight * sample[v];
                weights[v] += weight;
            }
        }

        Result.Curve.Brightness[knot] = knot == 0
            ? brightness
            : MathF.Max(brightness, Result.Curve.Brightness[knot - 1]);
    }

    private NoiseCharacter.Survey Survey()
    {
        float middle = _character.Middle(_plainSample), finest = _character.Finest(_plainSample),
            unit = middle + 1e-20f;
        return new(
            _shapes.Kurtosis, _shapes.StrongKurtosis, IsThin ? 0 : _shapes.Spill, _shapes.SpillError, _shapes.Skewness, _shapes.Shifted, _moved && !IsThin ? _shapes.Quiet : 0, _moved ? _coarse : 1,
            middle / unit, finest / unit,
            (_character.Middle(_plainWitness) - middle) / (2 * unit),
            (_character.Finest(_plainWitness) - finest) / (2 * unit));
    }

    /// <summary>Splits the table of knots by coefficients into a curve and a spectrum.</summary>
    [MethodImpl(Jit.Hot)]
    private void Separate(float[] guess)
    {
        float[] levels = Result.Curve.Power, spectrum = Result.Spectrum;
        FitLevels(guess);
        for (int k = 1; k < Block.Area; k++)
        {
            float power = 0, weight = 1e-30f;
            for (int knot = 0; knot < Curve.Knots; knot++)
            {
                power += _powers[knot * Block.Area + k] / levels[knot];
                weight += _weights[knot * Block.Area + k];
            }

            spectrum[k] = MathF.Max(power / weight, 0.005f);
        }

        CapLowFrequencies((_moved ? NoiseRule.MostCoarse : NoiseRule.MostCoarseInAStill) * (IsThin ? Size : 1));
        Result.Normalise();
        FitLevels(spectrum);
    }

    private void FitLevels(float[] spectrum)
    {
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            Result.Curve.Power[knot] = Level(knot, spectrum, ~1ul);
        }
    }

    /// <summary>By the coefficients whose bits are set.</summary>
    [MethodImpl(Jit.Hot)]
    private float Level(int knot, float[] spectrum, ulong coefficients)
    {
        float power = 0, weight = 1e-30f;
        for (; coefficients != 0; coefficients &= coefficients - 1)
        {
            int k = (int)ulong.TrailingZeroCount(coefficients);
            power += _powers[knot * Block.Area + k];
            weight += _weights[knot * Block.Area + k] * spectrum[k];
        }

        return MathF.Max(power / weight, NoiseProfile.LeastPower);
    }

    private void CapLowFrequencies(float excess)
    {
        float[] spectrum = Result.Spectrum;
        float middle = 0;
        for (int u = 0; u <= 4; u++)
        {
            middle += spectrum[(4 - u) * Size + u] / 5;
        }

        _coarse = MathF.Max((spectrum[1] + spectrum[Size]) / (2 * excess * middle), 1);
        for (int k = 1; k < Block.Area; k++)
        {
            spectrum[k] = k / Size + k % Size < 4 ? MathF.Min(spectrum[k], excess * middle) : spectrum[k];
        }

        spectrum[0] = (spectrum[1] + spectrum[Size]) / 2;
    }

    /// <summary>
    /// Goes a share of the way to the least of the bounds: the white floor, and the distribution's own. It stops
    /// at the read noise, where dark frames have shown that.
    /// </summary>
    private void FallBack(float doubt)
    {
        if (doubt == 0)
        {
            return;
        }

        float[] spectrum = Result.Spectrum, levels = Result.Curve.Power;
        Span<float> measured = stackalloc float[Curve.Knots];
        levels.CopyTo(measured);
        ulong band = _character.Floor;
        float floor = NoiseCharacter.Mean(spectrum, band);
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            float white = Level(knot, spectrum, band), least = MathF.Min(white, Bound(knot, white * floor) / floor);
            // Noise grows no faster than the light, so the darkest blocks, where subjects are fewest, bound the rest.
            float[] brightness = Result.Curve.Brightness;
            if (knot > 1 && brightness[1] > 0 && _channel == 0)
            {
                float growth = brightness[knot] / brightness[1] * NoiseRule.GrowthMargin;
                least = MathF.Min(least, MathF.Max(levels[0], levels[1]) * growth);
            }

            levels[knot] *= MathF.Pow(white / levels[knot] * MathF.Pow(least / white, _character.Crowding), doubt);
        }

        for (int k = 0; k < Block.Area; k++)
        {
            // Only holes are kept: the rest of the floor is level, whatever chance has made of it.
            spectrum[k] *= spectrum[k] < floor / 2 ? 1 : MathF.Pow(floor / spectrum[k], doubt);
        }

        Result.Normalise();
        float read = _space.ReadPower(_channel);
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            levels[knot] = MathF.Max(levels[knot], MathF.Min(measured[knot], read));
        }
    }

    private float Bound(int knot, float floor)
    {
        ReadOnlySpan<CalmBlocks.Place> places = _blocks[knot];
        Span<BlockStatistics> blocks = stackalloc BlockStatistics[Math.Min(places.Length, NoiseBounds.MostBlocks)];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = At(places[i * places.Length / blocks.Length]).Sample;
        }

        float skewness = _character.Skewness, core = NoiseBounds.OfCore(blocks);
        if (MathF.Abs(skewness) < NoiseRule.OneSided)
        {
            return core;
        }

        // The further a subject has raised the floor above the ground, the more of it lies in the ground too.
        float ground = NoiseBounds.OfGround(blocks, isBright: skewness > 0);
        return MathF.Min(core, ground * MathF.Pow(MathF.Min(ground / floor, 1), 0.6f));
    }
}
