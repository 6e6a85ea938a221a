using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using static VideoDenoise.Filters.Auto.Spectral.BoxBasis;
using static VideoDenoise.Filters.Auto.Spectral.Sheets128;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Works along time on one <em>pair</em> of rows of the frames' spectra at once, which holds the waves of one frequency
/// down. The means are moved into a pair of their own, after the others.
/// </summary>
internal sealed unsafe class Boxes128 : IBoxes
{
    private const int Pair = 2 * Pitch, Spectrum = Area + Pair;

    private static int Lanes => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(Window window, Place* track, float noise, in Tile tile, float* work)
    {
        Timeline time = window.Time;
        int frames = time.Frames, means = window.Basis.Side / 2, pairs = means;
        float* noisy = work + 2 * Area, pilot = noisy + frames * Spectrum;
        var courses = (Vector128<float>*)(pilot + frames * Spectrum);
        if (window.Kind.HasPilot)
        {
            Forward(window, window.Pilots, track, pairs, pilot, work);
            while (pairs > 1 && PowerOf(window, pilot, pairs - 1) < window.Kind.RowLimit * noise)
            {
                pairs--;
            }
        }

        Forward(window, window.Noisy, track, pairs, noisy, work);
        float* swings = stackalloc float[time.Length + 1];
        new Span<float>(swings, time.Length + 1).Clear();
        float kept = Shrink(window, noisy, pilot, means, noise, swings, courses).Kept;
        Scatter(time, courses, columns: 1, noisy + means * Pair);
        for (int pair = pairs - 1; pair >= 0; pair--)
        {
            (float through, float excess) = Shrink(window, noisy, pilot, pair, noise, swings, courses);
            if (!window.Kind.HasPilot && pair > 0 && pair == pairs - 1 && excess < window.Kind.RowLimit)
            {
                pairs--;
                continue;
            }

            kept += through;
            Scatter(time, courses, window.Basis.Side, noisy + pair * Pair);
        }

        float trust = window.TrustOf(kept);
        for (int frame = 0; frame < frames; frame++, noisy += Spectrum)
        {
            if (tile.Touches(window.Basis, track[frame]))
            {
                noisy[0] = noisy[means * Pair];
                Frames128.Add(
                    window.Basis, noisy, 2 * pairs, trust, time.TaperOf(frame), track[frame], tile, frame, work);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Forward(Window window, Sheet[] sheets, Place* track, int pairs, float* spectra, float* work)
    {
        Vector128<float> first = Vector128.CreateScalar(-1).AsSingle();
        for (int frame = 0; frame < window.Time.Frames; frame++, spectra += Spectrum)
        {
            Frames128.Forward(window.Basis, sheets[frame], track[frame], 2 * pairs, spectra, work);
            float* mean = spectra + window.Basis.Side * Pitch;
            (Vector128.Load(spectra) & first).Store(mean);
            Vector128<float>.Zero.Store(mean + Pitch);
            Vector128.AndNot(Vector128.Load(spectra), first).Store(spectra);
        }
    }

    /// <summary>The power that a pair has over all its waves and frequencies, at a noise level of one.</summary>
    [MethodImpl(Jit.Hot)]
    private static float PowerOf(Window window, float* spectra, int pair)
    {
        Vector128<float> total = default;
        for (int x = 0; x < window.Basis.Side; x += Lanes)
        {
            Vector128<float> sum = default;
            float* row = spectra + pair * Pair + x;
            foreach (float share in window.Time.Share.AsSpan(0, window.Time.Frames))
            {
                Vector128<float> cosine = Vector128.Load(row), sine = Vector128.Load(row + Pitch);
                sum = Mad(AddSquare(cosine, sine * sine), Vector128.Create(share), sum);
                row += Spectrum;
            }

            total = Mad(sum, Vector128.Load(window.Clarity + pair * Pitch + x), total);
        }

        return Vector128.Sum(total) * 2 * window.Time.Length;
    }

    /// <summary>
    /// Leaves a pair's shrunk spectra in <paramref name="courses"/>. It gives the noise that they let through, in
    /// waves' worth, and how far their powers pass the limits. The means go first, and fill <paramref name="swings"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static (float Kept, float Excess) Shrink(
        Window window, float* noisy, float* pilot, int pair, float noise, float* swings, Vector128<float>* courses)
    {
        (Timeline time, BoxKind kind) = (window.Time, window.Kind);
        nint length = time.Length;
        bool isMean = 2 * pair == window.Basis.Side;
        Vector128<float> kept = default, excess = default;
        fixed (float* clarities = window.BinClarity, parts = window.Parts)
        {
            for (int x = 0; x < (isMean ? 1 : window.Basis.Side); x += Lanes, courses += 2 * length + 2)
            {
                Vector128<float>* guide = kind.HasPilot ? courses + 2 * length + 2 : courses;
                Vector128<float> clarity = Vector128.Load(window.Clarity + pair * Pitch + x) * (1 / noise);
                Vector128<float> relief = Vector128.Load(window.Relief + pair * Pitch + x);
                Gather(time, noisy + pair * Pair + x, courses);
                if (kind.HasPilot)
                {
                    Gather(time, pilot + pair * Pair + x, guide);
                }

                if (isMean && !kind.HasPilot)
                {
                    FindSwings(time, courses, clarity.ToScalar(), swings);
                }

                for (nint bin = 0, end = isMean ? length : length + 1; bin < end; bin++)
                {
                    Vector128<float> power =
                        AddSquare(guide[2 * bin], guide[2 * bin + 1] * guide[2 * bin + 1]) * (clarity * clarities[bin]);
                    Vector128<float> limit = Vector128.Create(bin < length ? kind.Limit : kind.MeanLimit) - relief * swings[bin], gain;
                    if (guide == courses)
                    {
                        power = Positive(power - (limit - Vector128.Create(WindowRule.Ramp / 2)));
                        excess += power;
                        gain = Vector128.MinNative(power * (1 / WindowRule.Ramp), Vector128<float>.One);
                    }
                    else
                    {
                        power = Mad(power, Mad(power, Vector128.Create(WindowRule.Steepness), Vector128<float>.One), limit);
                        gain = Vector128<float>.One - limit / power;
                    }

                    courses[2 * bin] *= gain;
                    courses[2 * bin + 1] *= gain;
                    kept = Mad(gain * gain, Vector128.Create(parts[bin]), kept);
                }
            }
        }

        return (Vector128.Sum(kept), Vector128.Sum(excess));
    }

    /// <summary>The taper spreads a swing over the frequencies beside its own.</summary>
    [MethodImpl(Jit.Hot)]
    private static void FindSwings(Timeline time, Vector128<float>* means, float clarity, float* swings)
    {
        for (int bin = 0; bin < time.Length; bin++)
        {
            float re = means[2 * bin].ToScalar(), im = means[2 * bin + 1].ToScalar();
            float swing = WindowRule.Swing((re * re + im * im) * clarity * time.Clarity[bin]);
            for (int step = -1; step <= 1 && swing > 0; step++)
            {
                float* near = swings + time.Beside(bin, step);
                *near = float.MaxNative(*near, swing);
            }
        }
    }

    /// <summary>
    /// Combines the products of cosines and sines into waves that run one way, so that each velocity has frequencies of
    /// its own. It leaves the spectrum of their course without its mean, and then the mean.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Gather(Timeline time, float* rows, Vector128<float>* course)
    {
        fixed (float* shares = time.Share, taper = time.Taper, turns = time.Turns)
        fixed (int* frames = time.Frame)
        {
            Vector128<float> meanCosine = default, meanSine = default;
            nint length = time.Length;
            float* row = rows;
            for (nint frame = 0, count = time.Frames; frame < count; frame++, row += Spectrum)
            {
                Vector128<float> share = Vector128.Create(shares[frame]);
                meanCosine = Mad(Vector128.Load(row), share, meanCosine);
                meanSine = Mad(Vector128.Load(row + Pitch), share, meanSine);
            }

            for (nint t = 0; t < length; t++)
            {
                row = rows + frames[t] * Spectrum;
                Vector128<float> cosine = Vector128.Load(row) - meanCosine, sine = Vector128.Load(row + Pitch) - meanSine;
                Vector128<float> weight = Vector128.Create(taper[t]);
                course[2 * t] = (cosine - Swap(sine)) * weight;
                course[2 * t + 1] = (sine + Swap(cosine)) * weight;
            }

            course[2 * length] = meanCosine - Swap(meanSine);
            course[2 * length + 1] = meanSine + Swap(meanCosine);
            Fft128.Forward(course, length, turns);
        }
    }

    /// <summary>Undoes <see cref="Gather"/>, but for the taper.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Scatter(Timeline time, Vector128<float>* courses, int columns, float* rows)
    {
        nint length = time.Length;
        Vector128<float> scale = Vector128.Create(0.5f / length);
        fixed (float* taper = time.Taper, turns = time.Turns)
        {
            for (int x = 0; x < columns; x += Lanes, courses += 2 * length + 2)
            {
                Fft128.Inverse(courses, length, turns);
                Vector128<float> meanRe = courses[2 * length] * 0.5f, meanIm = courses[2 * length + 1] * 0.5f;
                float* row = rows + x;
                for (nint t = time.Start, end = t + time.Frames; t < end; t++, row += Spectrum)
                {
                    Vector128<float> re = Mad(courses[2 * t], scale, meanRe * taper[t]);
                    Vector128<float> im = Mad(courses[2 * t + 1], scale, meanIm * taper[t]);
                    (re + Swap(im)).Store(row);
                    (im - Swap(re)).Store(row + Pitch);
                }
            }
        }
    }
}
