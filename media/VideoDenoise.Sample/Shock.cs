using VideoDenoise.Filters.Noise;

namespace VideoDenoise.Sample;

/// <summary>
/// A schlieren view at 50,000 fps: a blast's front crosses, particles drift in its wake, and a speckled beam vibrates.
/// Light is in electrons.
/// </summary>
internal sealed class Shock
{
    public const int Width = 192, Height = 112, Frames = 48, Rate = 50_000;

    private const float Gain = 12, Black = 200, ReadNoise = 1.5f;

    // In pixels and frames.
    private const float FrontSpeed = 8, FrontStart = 14, BeamTop = 78, BeamBottom = 100, BeamLength = 160, Swing = 0.25f, Period = 10;

    private readonly (Vector2 Place, Vector2 Velocity, float Height)[] _particles;
    private readonly Vector2[] _speckles;
    private RandomStream _random = new(1);

    public Shock()
    {
        _particles = [.. Enumerable.Range(0, 24).Select(_ =>
            (new Vector2(Uniform(0, Width), Uniform(6, BeamTop - 8)), new Vector2(Uniform(0.1f, 0.7f), Uniform(-0.2f, 0.2f)), Uniform(12, 30)))];
        _speckles = [.. Enumerable.Range(0, 170).Select(_ => new Vector2(Uniform(0, BeamLength), Uniform(BeamTop, BeamBottom)))];
    }

    /// <summary>Writes the counts that are expected and those that are seen, as 12-bit grey Y4M.</summary>
    public void Write(string truthPath, string noisyPath)
    {
        using BinaryWriter truth = new(File.Create(truthPath)), noisy = new(File.Create(noisyPath));
        void Both(string text) => Array.ForEach([truth, noisy], file => file.Write(text.AsSpan()));
        Both($"YUV4MPEG2 W{Width} H{Height} F{Rate}:1 Ip A1:1 Cmono12 XCOLORRANGE=FULL\n");
        for (int frame = 0; frame < Frames; frame++)
        {
            Both("FRAME\n");
            for (int i = 0; i < Width * Height; i++)
            {
                float light = Light(new(i % Width, i / Width), frame);
                truth.Write((ushort)Round(Black + Gain * light));
                noisy.Write((ushort)Math.Round(Black + Gain * (_random.Poisson(light) + ReadNoise * _random.Normal())));
            }
        }
    }

    private static float Bell(float squared, float width) => Exp(-squared / (2 * width * width));

    private float Uniform(float least, float most) => least + (most - least) * (float)_random.Uniform();

    private float Light(Vector2 at, int frame)
    {
        float lamp = 44 * Bell(Vector2.DistanceSquared(at, new(Width / 2, Height / 2)), 150);

        // The front darkens the view by a little over one pixel's noise.
        float behind = Vector2.Distance(at, new(-60, 30)) - 60 - FrontSpeed * (frame - FrontStart);
        float air = lamp * (1 - 0.22f * Bell(behind * behind, 1.25f))
            + _particles.Sum(particle => particle.Height * Bell(Vector2.DistanceSquared(at, particle.Place + frame * particle.Velocity), 1.3f));

        // The beam is held at the left.
        Vector2 onBeam = at with { Y = at.Y - Swing * Pow(at.X / BeamLength, 2) * Sin(2 * PI * frame / Period) };
        float depth = Min(Min(onBeam.Y - BeamTop, BeamBottom - onBeam.Y), BeamLength - onBeam.X), cover = 1 / (1 + Exp(-2.5f * depth));
        float paint = cover < 1e-4f ? 0 : _speckles.Sum(speckle => Bell(Vector2.DistanceSquared(onBeam, speckle), 1.4f));
        return float.Lerp(air, 8 + 70 * (1 - Exp(-paint)), cover);
    }
}
