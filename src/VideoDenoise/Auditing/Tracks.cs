using System.Drawing;
using VideoDenoise.Filters.Noise;

namespace VideoDenoise.Auditing;

/// <summary>Lays out many instances of a probe over an excerpt. A track is one instance's appearances, frame by frame.</summary>
internal sealed class Tracks(AuditExcerpt excerpt, ulong seed)
{
    public const double ParticleWidth = 1.5;

    // In pixels. Instances lie this far apart, and brief ones this many frames.
    private const int Spacing = 48, ParticleSpacing = 32, Interval = 12;

    // Brief ones that came back to one place would add up in a filter's past.
    private const int Scatter = 8;
    private const double FrontLength = 64, FrontWidth = 1.25, FrontSpeed = 9, PulseRadius = 12, Step = 0.4;

    private RandomStream _random = new(seed);

    private int Width => excerpt.Window.Width;

    private int Height => excerpt.Window.Height;

    /// <summary>The probe's look in the user's own pixels.</summary>
    public static string Describe(ProbeKind kind) => kind switch
    {
        ProbeKind.Spot => "a round spot, bright or dark, 2.5 to 4.5 pixels wide at half its height, in one frame",
        ProbeKind.Line => "a line, bright or dark, 12 to 32 pixels long and 1.5 to 4 wide, in one frame",
        ProbeKind.Front => $"a dark front, {FrontLength} pixels long and 3 wide, that moves {FrontSpeed} pixels a frame",
        ProbeKind.Pulse => $"a disc, {2 * PulseRadius} pixels across, whose brightness swings",
        ProbeKind.Vibration => $"the scene itself, which bends up and down in a wave {AuditExcerpt.Wavelength} pixels long",
        _ => "a particle, 3.5 pixels wide, that steps 0.4 pixels a frame at random",
    };

    /// <summary>About how long the probe is, in pixels. A vibration has no such size.</summary>
    public static double? SizeOf(ProbeKind kind) => kind switch
    {
        ProbeKind.Spot or ProbeKind.Diffusing => 3.5,
        ProbeKind.Line => 22,
        ProbeKind.Front => FrontLength,
        ProbeKind.Pulse => 2 * PulseRadius,
        _ => null,
    };

    public Appearance[][] Of(Probe probe)
    {
        double turn = 2 * Math.PI * probe.Frequency ?? 0;
        IEnumerable<IEnumerable<Appearance>> tracks = probe.Kind switch
        {
            ProbeKind.Spot => Brief(probe, Spot),
            ProbeKind.Line => Brief(probe, Line),
            ProbeKind.Front => excerpt.Probed.Where((_, i) => i % 8 == 0).Select(first => Shade([.. Front(first)], probe, dark: true)),
            ProbeKind.Pulse => Grid(Spacing).Select(centre => Pulse(centre, turn)),
            ProbeKind.Vibration => [excerpt.Bending.Select((bend, i) => new Appearance(excerpt.Probed[i], bend, new(Width / 2, Height / 2), turn * i))],
            _ => Grid(ParticleSpacing).Select(Particle),
        };
        return [.. tracks.Select(track => track.Where(each => double.IsFinite(each.Shape.Unit)).ToArray()).Where(track => track.Length > 0)];
    }

    private double Between(double least, double most) => least + (most - least) * _random.Uniform();

    private IEnumerable<PointF> Grid(int spacing)
    {
        (int columns, int rows) = (Math.Max(Width / spacing, 1), Math.Max(Height / spacing, 1));
        for (int i = 0; i < columns * rows; i++)
        {
            yield return new(
                (float)((i % columns + 0.5) * Width / columns + Between(-2, 2)), (float)((i / columns + 0.5) * Height / rows + Between(-2, 2)));
        }
    }

    private IEnumerable<Appearance[]> Brief(Probe probe, Func<int, PointF, Appearance> draw) =>
        from centre in Grid(Spacing)
        let offset = _random.UpTo(Math.Min(Interval, excerpt.Probed.Length) - 1)
        from frame in excerpt.Probed.Where((_, i) => i % Interval == offset)
        let place = centre + new SizeF((float)Between(-Scatter, Scatter), (float)Between(-Scatter, Scatter))
        select Shade([draw(frame, place)], probe, dark: _random.Uniform() < 0.5);

    /// <summary>What should be dark stays bright where the scene lacks the light.</summary>
    private Appearance[] Shade(Appearance[] track, Probe probe, bool dark) =>
        dark && track.All(each => each.Shape.CanBeDark(excerpt.SceneNoise, each.Frame, probe.Visibility))
            ? Array.ConvertAll(track, each => each with { Phase = Math.PI })
            : track;

    /// <summary><paramref name="paint"/> is given a pixel's distance from the centre, along an angle and across it.</summary>
    private Appearance Draw(int frame, PointF centre, double reach, double angle, Func<double, double, double> paint)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        Rectangle box = Rectangle.Inflate(new(Point.Round(centre), new(1, 1)), (int)reach + 1, (int)reach + 1);
        double At(double x, double y) => paint(x * cosine + y * sine, y * cosine - x * sine);
        return new(frame, new(box, (x, y) => At(x - centre.X, y - centre.Y), excerpt.SceneNoise.Deviations, frame), centre);
    }

    private Appearance Round(int frame, PointF centre, double width) =>
        Draw(frame, centre, 3 * width, 0, (u, v) => Shape.Bell(double.Hypot(u, v), width));

    private Appearance Spot(int frame, PointF centre) => Round(frame, centre, Between(1, 1.9));

    private Appearance Line(int frame, PointF centre)
    {
        (double reach, double width, double bend) = (Between(6, 16), Between(0.7, 1.6), 1 / Between(60, 600));
        return Draw(frame, centre, reach + 4, Between(0, Math.PI), (u, v) =>
            Shape.Bell(v - bend * u * u, width) * Math.Clamp(reach - Math.Abs(u), 0, 1));
    }

    private IEnumerable<Appearance> Front(int first)
    {
        (double x, double y, double angle) = (Between(0.3, 0.7) * Width, Between(0.3, 0.7) * Height, Between(0, 2 * Math.PI));
        return
            from frame in Enumerable.Range(first, Interval).Intersect(excerpt.Probed)
            let way = FrontSpeed * (frame - first - Interval / 2)
            let centre = new PointF((float)(x - way * Math.Sin(angle)), (float)(y + way * Math.Cos(angle)))
            where new RectangleF(0, 0, Width, Height).Contains(centre)
            select Draw(frame, centre, FrontLength / 2 + 1, angle, (u, v) =>
                Shape.Bell(v, FrontWidth) * Math.Clamp(FrontLength / 2 - Math.Abs(u), 0, 1));
    }

    private IEnumerable<Appearance> Pulse(PointF centre, double turn)
    {
        double phase = Between(0, 2 * Math.PI);
        Appearance disc = Draw(excerpt.Probed[0], centre, PulseRadius, 0, (u, v) => Math.Clamp(PulseRadius - double.Hypot(u, v), 0, 1));
        return excerpt.Probed.Select((frame, i) => disc with { Frame = frame, Phase = phase + turn * i });
    }

    private IEnumerable<Appearance> Particle(PointF centre) => excerpt.Probed.Select(frame =>
        Round(frame, centre += new SizeF((float)(Step * _random.Normal()), (float)(Step * _random.Normal())), ParticleWidth));
}
