using System.Numerics;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Waves are numbered as in <see cref="Window.Clarity"/>. The one after the last is the box's mean, which the others
/// are taken without.
/// </summary>
internal sealed unsafe class ScalarBoxes : IBoxes
{
    public void Filter(Window window, Place* track, float noise, in Tile tile, float* work)
    {
        (Timeline time, BoxKind kind, int side) = (window.Time, window.Kind, window.Kind.Side);
        Place[] places = new Span<Place>(track, time.Frames).ToArray();
        Complex[][] Spectra(Sheet[] sheets)
        {
            Complex[][] frames = [.. places.Select((place, frame) => Forward(window.Basis, sheets[frame], place))];
            return [.. frames[0].Select((_, wave) => AlongTime(time, [.. frames.Select(waves => waves[wave])]))];
        }

        Complex[][] spectra = Spectra(window.Noisy), guides = kind.HasPilot ? Spectra(window.Pilots) : spectra;
        int mean = side * side / 2, rows = side / 2;
        int Index(int wave) => wave / side * BoxBasis.Pitch + wave % side;
        double Clarity(int wave) => window.Clarity[Index(wave)] / noise;
        double Power(int wave, int bin) => Norm(guides[wave][bin]) * Clarity(wave) * window.BinClarity[bin];
        float Swing(int bin, int step) => WindowRule.Swing((float)Power(mean, time.Beside(bin, step)));
        double Limit(int wave, int bin) => bin == time.Length ? kind.MeanLimit
            : kind.HasPilot ? kind.Limit
            : kind.Limit - window.Relief[Index(wave)] * Math.Max(Swing(bin, 0), Math.Max(Swing(bin, -1), Swing(bin, 1)));
        double Excess(int wave, int bin) => Math.Max(Power(wave, bin) - Limit(wave, bin) + WindowRule.Ramp / 2, 0);
        double Evidence(int wave, int bin) => !kind.HasPilot ? Excess(wave, bin)
            : Norm(guides[wave][bin]) * Clarity(wave) * (bin == time.Length ? time.Length : 2.0 / time.Length);

        int[] bins = [.. Enumerable.Range(0, time.Length + 1)];
        double EvidenceOf(int wave) => bins.Sum(bin => Evidence(wave, bin));
        while (rows > 1
            && Enumerable.Range((rows - 1) * side, side).Sum(EvidenceOf) < kind.RowLimit)
        {
            rows--;
        }

        double kept = 0;
        var courses = new Complex[mean + 1][];
        for (int wave = 0; wave <= mean; wave++)
        {
            double Gain(int bin) => wave >= rows * side && wave < mean ? 0
                : kind.HasPilot ? Wiener(Power(wave, bin), Limit(wave, bin))
                : Math.Min(Excess(wave, bin) / WindowRule.Ramp, 1);
            double[] gains = [.. bins.Select(bin => wave == mean && bin == time.Length ? 1 : Gain(bin))];
            courses[wave] = BackAlongTime(time, [.. bins.Select(bin => spectra[wave][bin] * gains[bin])]);
            kept += wave == mean
                ? 2 * bins[..^1].Sum(bin => gains[bin] * gains[bin] * window.Parts[bin])
                : bins.Sum(bin => gains[bin] * gains[bin] * window.Parts[bin]);
        }

        for (int frame = 0; frame < time.Frames; frame++)
        {
            Add(window, [.. courses.Select(course => course[frame])], window.TrustOf((float)kept), places[frame], tile, frame);
        }
    }

    private static double Norm(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private static double Wiener(double power, double limit)
    {
        power *= 1 + WindowRule.Steepness * power;
        return power / (power + limit);
    }

    /// <summary>Each pixel of a box, with its distance from the box's centre and its taper.</summary>
    private static IEnumerable<(int X, int Y, double Across, double Down, double Taper)> Pixels(BoxBasis basis, Place place) =>
        from y in Enumerable.Range(basis.Locate(place.Y).First, basis.Side)
        from x in Enumerable.Range(basis.Locate(place.X).First, basis.Side)
        let across = (x + 0.5 - (double)place.X / BoxBasis.Phases) / basis.Side
        let down = (y + 0.5 - (double)place.Y / BoxBasis.Phases) / basis.Side
        select (x, y, across, down, double.CosPi(across) * double.CosPi(down));

    /// <summary>Every wave's value at a pixel, but for the mean's.</summary>
    private static Complex[] Waves(int side, double across, double down)
    {
        var waves = new Complex[side * side / 2];
        Complex nextRow = Complex.FromPolarCoordinates(1, 2 * Math.PI * down);
        for (int u = 0; u < side; u++)
        {
            Complex wave = Complex.FromPolarCoordinates(2.0 / side, Math.PI * ((u % 2 == 0 ? 1 : -1) * (u | 1) * across + down));
            for (int i = u; i < waves.Length; i += side, wave *= nextRow)
            {
                waves[i] = wave;
            }
        }

        return waves;
    }

    private static Complex[] Forward(BoxBasis basis, Sheet sheet, Place place)
    {
        int side = basis.Side;
        double At(int x, int y) => sheet[Plane.Mirror(x, sheet.Width), Plane.Mirror(y, sheet.Height)];
        double mean = Pixels(basis, place).Sum(at => at.Taper * at.Taper * At(at.X, at.Y)) * 4 / (side * side);
        var sums = new Complex[side * side / 2];
        foreach ((int x, int y, double across, double down, double taper) in Pixels(basis, place))
        {
            double value = taper * (At(x, y) - mean);
            Complex[] waves = Waves(side, across, down);
            for (int wave = 0; wave < sums.Length; wave++)
            {
                sums[wave] += value * waves[wave];
            }
        }

        return [.. sums, mean * side / 2];
    }

    private static Complex Turn(Timeline time, int bin, int step) =>
        new(time.Turns[2 * (time.FrequencyOf(bin) * step % time.Length)], time.Turns[2 * (time.FrequencyOf(bin) * step % time.Length) + 1]);

    private static Complex[] AlongTime(Timeline time, Complex[] course)
    {
        var bins = new Complex[time.Length + 1];
        for (int step = 0; step < time.Length; step++)
        {
            bins[^1] += course[time.Frame[step]] * time.Taper[step] * time.Taper[step] * 2 / time.Length;
        }

        for (int bin = 0; bin < time.Length; bin++)
        {
            for (int step = 0; step < time.Length; step++)
            {
                bins[bin] += (course[time.Frame[step]] - bins[^1]) * time.Taper[step] * Turn(time, bin, step);
            }
        }

        return bins;
    }

    /// <summary>The frames' values, under their taper.</summary>
    private static Complex[] BackAlongTime(Timeline time, Complex[] bins)
    {
        var course = new Complex[time.Frames];
        for (int frame = 0; frame < time.Frames; frame++)
        {
            course[frame] = bins[^1] * time.TaperOf(frame);
            for (int bin = 0; bin < time.Length; bin++)
            {
                course[frame] += bins[bin] * Complex.Conjugate(Turn(time, bin, time.Start + frame)) / time.Length;
            }
        }

        return course;
    }

    private static void Add(Window window, Complex[] amounts, float trust, Place place, Tile tile, int frame)
    {
        int side = window.Basis.Side;
        foreach ((int x, int y, double across, double down, double taper) in Pixels(window.Basis, place)
            .Where(at => at.X >= tile.Left && at.X < tile.Right && at.Y >= tile.Top && at.Y < tile.Bottom))
        {
            Complex[] waves = Waves(side, across, down);
            double value = 0, weight = taper * window.Time.TaperOf(frame);
            for (int wave = 0; wave < waves.Length; wave++)
            {
                value += (amounts[wave] * Complex.Conjugate(waves[wave])).Real / 2;
            }

            // Shrinking may have left the slowest waves with a mean of their own, which the true one replaces.
            value += (amounts[^1].Real - (amounts[0] + amounts[1]).Real / 2) * taper * 2 / side;
            *tile.Sums(frame, x, y) += (float)(trust * weight * value);
            tile.Sums(frame, x, y)[tile.Stride] += (float)(trust * weight * weight);
        }
    }
}
