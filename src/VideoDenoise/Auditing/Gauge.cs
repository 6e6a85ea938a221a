using System.Drawing;

namespace VideoDenoise.Auditing;

/// <summary>Measures a probe in the difference that it makes to a chain's result.</summary>
internal sealed class Gauge
{
    private const int Echoes = 3, Lags = 4;

    // With under this share of its height, a particle cannot be followed.
    private const double Followed = 0.25;

    private readonly double _height, _lag, _diffusion;
    private readonly double[] _echoes;

    public Gauge(Probe probe, Appearance[][] tracks, PlaneStack with, PlaneStack without)
    {
        // Least squares for response = a cos(phase) + b sin(phase). A probe that does not swing has no b.
        (double cc, double cs, double ss, double cr, double sr) = (0, 0, 1e-9, 0, 0);
        foreach (Appearance each in tracks.SelectMany(track => track))
        {
            ((double s, double c), double response) = (Math.SinCos(each.Phase), each.Shape.Match(with, without, each.Frame));
            (cc, cs, ss, cr, sr) = (cc + c * c, cs + c * s, ss + s * s, cr + c * response, sr + s * response);
        }

        _height = (ss * cr - cs * sr) / (cc * ss - cs * cs);
        _lag = double.RadiansToDegrees(Math.Atan2(cc * sr - cs * cr, ss * cr - cs * sr));
        _diffusion = probe.Kind == ProbeKind.Diffusing ? Diffusion([.. tracks.Select(track => Array.ConvertAll(track, each => Find(each, with, without)))]) : 0;
        _echoes = [.. Enumerable.Range(-Echoes, 2 * Echoes + 1).Select(shift =>
            tracks.SelectMany(track => !probe.Lasts ? track : shift < 0 ? track[..1] : track[^1..])
                .Average(each => Math.Sign(Math.Cos(each.Phase)) * each.Shape.Match(with, without, each.Frame + shift)))];
    }

    /// <summary>Against the same without a filter, since calibration and saturation change a probe too.</summary>
    public Survival Over(Gauge unfiltered)
    {
        double height = _height / unfiltered._height;
        double Echo(int first) => Enumerable.Range(first, Echoes).Max(i => Math.Abs(_echoes[i] - unfiltered._echoes[i])) / unfiltered._height;
        return new(
            unfiltered._diffusion > 0 && height > Followed ? _diffusion / unfiltered._diffusion : height, Echo(0), Echo(Echoes + 1), _lag - unfiltered._lag);
    }

    /// <summary>The slope of the mean squared displacement. An error in each place adds to all lags alike, and not to this.</summary>
    private static double Diffusion(PointF[][] paths) => Enumerable.Range(1, Lags).Sum(lag => (lag - (Lags + 1) / 2.0)
        * paths.SelectMany(path => path.Zip(path.Skip(lag), (from, to) => (double)(to.ToVector2() - from.ToVector2()).LengthSquared())).DefaultIfEmpty().Average());

    /// <summary>The peak near a particle's true place, under a Gaussian of its own width.</summary>
    private static PointF Find(Appearance particle, PlaneStack with, PlaneStack without)
    {
        const int Rounds = 8, Furthest = 3, Reach = 5;

        // The centroid lies half of the way to the peak, and less of it where the particle is blurred.
        const double Stride = 2;
        (double x, double y) = (particle.Centre.X, particle.Centre.Y);
        for (int round = 0; round < Rounds; round++)
        {
            (double sum, double across, double down) = (0, 0, 0);
            Rectangle box = Rectangle.Intersect(new((int)x - Reach + 1, (int)y - Reach + 1, 2 * Reach, 2 * Reach), new(default, with.Size));
            double[] columns = [.. Enumerable.Range(box.X, box.Width).Select(u => Shape.Bell(u - x, Tracks.ParticleWidth))];
            for (int v = box.Top; v < box.Bottom; v++)
            {
                double row = Shape.Bell(v - y, Tracks.ParticleWidth);
                Span<float> first = with.Row(particle.Frame, v), second = without.Row(particle.Frame, v);
                for (int u = box.Left; u < box.Right; u++)
                {
                    double weight = row * columns[u - box.X] * (first[u] - second[u]);
                    (sum, across, down) = (sum + weight, across + weight * (u - x), down + weight * (v - y));
                }
            }

            if (sum <= 0)
            {
                break;
            }

            x = Math.Clamp(x + Stride * across / sum, particle.Centre.X - Furthest, particle.Centre.X + Furthest);
            y = Math.Clamp(y + Stride * down / sum, particle.Centre.Y - Furthest, particle.Centre.Y + Furthest);
        }

        return new((float)x, (float)y);
    }
}
