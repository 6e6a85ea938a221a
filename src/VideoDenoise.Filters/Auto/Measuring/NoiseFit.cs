using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// Fits a profile to one channel of the calm blocks. Each block gives a <em>sample</em>, which is noise but for what
/// detail leaks in, and a <em>witness</em>, which has that detail and independent noise. Weighing a sample's
/// coefficients by how quiet the witness is so keeps detail out without biasing the noise.
/// </summary>
internal sealed unsafe class NoiseFit(CalmBlocks blocks, (int X, int Y) shift)
{
    private const int Size = Block.Size;

    private static readonly float[] Transposed =
        [.. Enumerable.Range(0, Block.Area).Select(i => Block.Basis[i % Size * Size + i / Size])];

    private readonly float[] _powers = new float[Curve.Knots * Block.Area],
        _weights = new float[Curve.Knots * Block.Area];

    public NoiseProfile Result { get; } = new();

    /// <summary>From two frames: the sample is their difference, and the witness their sum.</summary>
    public void Moved(ReadOnlySurface now, ReadOnlySurface last, NoiseProfile? guess) =>
        Fit(now, last, moved: true, guess);

    /// <summary>From one frame: the witness is the next block.</summary>
    public void Still(ReadOnlySurface now) => Fit(now, now, moved: false, guess: null);

    /// <summary>The DCT of <c>a * first + b * second</c>, squared.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Powers(float* first, float a, float* second, float b, nint stride, Vector256<float>* powers)
    {
        float* down = stackalloc float[Block.Area];
        for (int y = 0; y < Size; y++)
        {
            powers[y] = Vector256.Load(first + y * stride) * a + Vector256.Load(second + y * stride) * b;
        }

        fixed (float* basis = Block.Basis, transposed = Transposed)
        {
            for (int v = 0; v < Size; v++)
            {
                Combine(basis + v * Size, powers).Store(down + v * Size);
            }

            for (int v = 0; v < Size; v++)
            {
                Vector256<float> row = Combine(down + v * Size, (Vector256<float>*)transposed);
                powers[v] = row * row;
            }
        }

        *(float*)powers = 0;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Combine(float* w, Vector256<float>* rows) =>
        rows[0] * w[0] + rows[1] * w[1] + (rows[2] * w[2] + rows[3] * w[3])
            + (rows[4] * w[4] + rows[5] * w[5] + (rows[6] * w[6] + rows[7] * w[7]));

    private void Fit(ReadOnlySurface now, ReadOnlySurface other, bool moved, NoiseProfile? guess)
    {
        if (guess is null)
        {
            Result.Curve.Power.AsSpan().Fill(1e12f);
            Result.Spectrum.AsSpan().Fill(1);
        }

        // The weights need a guess of the noise. With none, the first round weighs all alike.
        for (int round = guess is null ? 3 : 1; round > 0; round--)
        {
            for (int knot = 0; knot < Curve.Knots; knot++)
            {
                Gather(knot, now, other, moved, guess ?? Result);
            }

            Separate((guess ?? Result).Spectrum, moved);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(int knot, ReadOnlySurface now, ReadOnlySurface other, bool moved, NoiseProfile guess)
    {
        const float Half = 0.70710678f;
        Span<Vector256<float>> powers = Rows(_powers.AsSpan(knot * Block.Area)),
            weights = Rows(_weights.AsSpan(knot * Block.Area)), spectrum = Rows(guess.Spectrum);
        Vector256<float>* sample = stackalloc Vector256<float>[Size], witness = stackalloc Vector256<float>[Size];
        powers.Clear();
        weights.Clear();
        float brightness = 0;
        foreach (CalmBlocks.Place place in blocks[knot])
        {
            brightness += place.Brightness / blocks[knot].Length;
        }

        float level = guess == Result ? guess.Curve.Power[knot] : guess.Curve.At(brightness);
        foreach (CalmBlocks.Place place in blocks[knot])
        {
            int x = place.X >> shift.X,
                otherX = moved ? place.OtherX >> shift.X : Math.Min(x + place.OtherX - place.X, now.Width);
            float* own = now[place.Y >> shift.Y] + x, partner = other[place.OtherY >> shift.Y] + otherX;
            Powers(own, moved ? Half : 1, partner, moved ? -Half : 0, now.Stride, sample);
            Powers(own, moved ? Half : 0, partner, moved ? Half : 1, now.Stride, witness);

            Vector256<float> total = default;
            for (int v = 0; v < Size; v++)
            {
                total += Vector256.MinNative(witness[v] /= spectrum[v] * level, Vector256.Create(25f));
            }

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

    private static Span<Vector256<float>> Rows(Span<float> block) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<float, Vector256<float>>(block[..Block.Area]);

    /// <summary>Splits the table of knots by coefficients into a curve and a spectrum.</summary>
    [MethodImpl(Jit.Hot)]
    private void Separate(float[] guess, bool moved)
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

        CapLowFrequencies(spectrum, moved ? 3 : 1.3f);
        FitLevels(spectrum);
        Result.Curve.CutPeaks();
    }

    private void FitLevels(float[] spectrum)
    {
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            float power = 0, weight = 1e-30f;
            for (int k = 1; k < Block.Area; k++)
            {
                power += _powers[knot * Block.Area + k];
                weight += _weights[knot * Block.Area + k] * spectrum[k];
            }

            Result.Curve.Power[knot] = MathF.Max(power / weight, NoiseProfile.LeastPower);
        }
    }

    /// <summary>
    /// Detail is strongest at the lowest frequencies, so these may exceed the middle ones only so far.
    /// </summary>
    private static void CapLowFrequencies(Span<float> spectrum, float excess)
    {
        float middle = 0, sum = 0;
        for (int u = 0; u <= 4; u++)
        {
            middle += spectrum[(4 - u) * Size + u] / 5;
        }

        for (int k = 1; k < Block.Area; k++)
        {
            sum += spectrum[k] = k / Size + k % Size < 4 ? MathF.Min(spectrum[k], excess * middle) : spectrum[k];
        }

        sum += spectrum[0] = (spectrum[1] + spectrum[Size]) / 2;
        foreach (ref float share in spectrum)
        {
            share *= Block.Area / sum;
        }
    }
}
