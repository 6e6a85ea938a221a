using System.Numerics;
using VideoDenoise.Filters.Depths;

namespace VideoDenoise.Filters.Showing;

/// <summary>
/// Gives pictures a <see cref="Look"/>, as full-range grey or RGB without alpha. They come in the units of the
/// recorded format, as its own samples or as floats. A shade is 0 at the low level and 1 at the high one.
/// </summary>
internal sealed unsafe class Toner : IFilter
{
    // A mosaic is balanced before it is demosaiced, as words that hold the shades from -1 to 3.
    private const float WordsPerShade = 1 << 14;

    private readonly FrameFormat _recorded;
    private readonly Look _look;
    private readonly StripeWorkers _workers;
    private readonly Ramp[] _ramps;
    private readonly PictureBuffer? _words;
    private readonly ColourConverter? _rgb;
    private readonly DepthConverter? _videoToWords;

    public Toner(FrameFormat recorded, Look look, int bitDepth, StripeWorkers workers)
    {
        (_recorded, _look, _workers) = (recorded, look, workers);
        Layout layout = recorded.Layout == Layout.Grey ? Layout.Grey : Layout.Rgb;
        OutputFormat = new(recorded.Width, recorded.Height, layout, bitDepth) { Fields = recorded.Fields };

        bool isVideo = recorded.Layout == Layout.Yuv || recorded.LimitedRange;
        if (isVideo || recorded.Layout == Layout.Bayer)
        {
            _words = new(recorded with { SampleType = SampleType.Unsigned, BitDepth = 16 });
            _rgb = ColourConverter.ToRgb(_words.Picture.Format);
            _videoToWords = isVideo ? DepthConverter.ToSixteenBits(recorded, workers) : null;
        }

        double unit = isVideo ? 1 / DepthConverter.FillingGain(recorded) : 1;
        _ramps = [.. Enumerable.Range(0, 3).Select(colour => Ramp.For(look, colour, unit))];
    }

    public FrameFormat OutputFormat { get; }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        (int height, int grain) = (_recorded.Height, SampleRows.PerStripe(_recorded.Width));
        _videoToWords?.Apply(input, _words!.Picture, []);
        if (_recorded.Layout == Layout.Bayer)
        {
            _workers.Run(height, grain, (self: this, input), static (job, rows) => job.self.Balance(job.input, rows));
        }

        input = _rgb?.Convert(_words!.Picture) ?? input;
        _workers.Run(height, grain, (self: this, input, output),
            static (job, rows) => job.self.Shade(job.input, job.output, rows));
    }

    public void Dispose()
    {
        _words?.Dispose();
        _rgb?.Dispose();
        _videoToWords?.Dispose();
    }

    private static int Lanes => Vector<float>.Count;

    private int Pitch => (_recorded.Width / Lanes + 1) * Lanes;

    private Span<float> Load(float* row, in Picture picture, int plane, int y)
    {
        Span<float> values = new(row, Pitch);
        values[_recorded.Width..].Clear();
        SampleRows.Read(picture, plane, y, values);
        return values;
    }

    private void Balance(in Picture mosaic, Stripe rows)
    {
        float* row = rows.Scratch.Take<float>(Pitch);
        Ramp toWords = new(new(WordsPerShade), new(WordsPerShade), new(float.PositiveInfinity));
        foreach (int y in rows)
        {
            Span<float> values = Load(row, mosaic, 0, y);
            Ramp even = _ramps[Demosaicing.PlaneAt(_recorded.Pattern, 0, y)];
            Ramp odd = _ramps[Demosaicing.PlaneAt(_recorded.Pattern, 1, y)];
            Ramp.Alternating(even, odd).Apply(row, Pitch);
            toWords.Apply(row, Pitch);
            SampleRows.Write(values, _words!.Picture, 0, y);
        }
    }

    private void Shade(in Picture input, in Picture output, Stripe rows)
    {
        int planes = OutputFormat.PlaneCount, pitch = Pitch;
        float* shades = rows.Scratch.Take<float>(planes * pitch);
        Ramp fromWords = new(new(1 / WordsPerShade), new(-1), new(float.PositiveInfinity));
        foreach (int y in rows)
        {
            for (int plane = 0; plane < planes; plane++)
            {
                Load(shades + plane * pitch, input, plane, y);
                (_recorded.Layout == Layout.Bayer ? fromWords : _ramps[plane]).Apply(shades + plane * pitch, pitch);
            }

            if (planes == 3 && _look.Balance.Matrix is var (red, green, blue))
            {
                Mix(shades, pitch, red, green, blue);
            }

            Bend(shades, planes * pitch, (float)(1 / _look.Gamma), OutputFormat.MaxValue);
            for (int plane = 0; plane < planes; plane++)
            {
                SampleRows.Write(new(shades + plane * pitch, pitch), output, plane, y);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Mix(float* shades, int pitch, Vector3 toRed, Vector3 toGreen, Vector3 toBlue)
    {
        for (float* at = shades; at < shades + pitch; at += Lanes)
        {
            Vector<float> red = Vector.Load(at), green = Vector.Load(at + pitch), blue = Vector.Load(at + 2 * pitch);
            (red * toRed.X + green * toRed.Y + blue * toRed.Z).Store(at);
            (red * toGreen.X + green * toGreen.Y + blue * toGreen.Z).Store(at + pitch);
            (red * toBlue.X + green * toBlue.Y + blue * toBlue.Z).Store(at + 2 * pitch);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Bend(float* shades, int count, float power, float white)
    {
        // The logarithm has a slow path for 0. NaN becomes black.
        const float Darkest = 1e-30f;
        for (float* at = shades; at < shades + count; at += Lanes)
        {
            Vector<float> shade = Vector.Min(Vector.MaxNumber(Vector.Load(at), new(Darkest)), Vector<float>.One);
            Vector<float> bent = power == 1 ? shade : Vector.Exp(Vector.Max(Vector.Log(shade) * power, new(-30)));
            (bent * white).Store(at);
        }
    }

    /// <summary>min((value - Origin) * Gain + Shift, Ceiling). The origin saves precision on a pedestal.</summary>
    private readonly record struct Ramp(Vector<float> Gain, Vector<float> Shift, Vector<float> Ceiling)
    {
        private Vector<float> Origin { get; init; }

        /// <summary>From one colour's values, each of which is <paramref name="unit"/> samples, to shades.</summary>
        public static Ramp For(Look look, int colour, double unit)
        {
            (Levels levels, Levels sensor, Vector3 gains) = (look.Levels, look.Sensor, look.Balance.Gains);
            Vector<float> Shade(double sample, double gain) =>
                new((float)((sensor.Low + (sample - sensor.Low) * gain - levels.Low) / levels.Span));

            float origin = (float)(levels.Low / unit), leastGain = Math.Min(gains.X, Math.Min(gains.Y, gains.Z));
            Vector<float> slope = new((float)(gains[colour] * unit / levels.Span));
            Vector<float> ceiling = Shade(sensor.High, leastGain);
            return new(slope, Shade(origin * unit, gains[colour]), ceiling) { Origin = new(origin) };
        }

        public static Ramp Alternating(Ramp even, Ramp odd)
        {
            Vector<int> isEven = Vector.Equals(Vector<int>.Indices & Vector<int>.One, Vector<int>.Zero);
            return even with
            {
                Gain = Vector.ConditionalSelect(isEven, even.Gain, odd.Gain),
                Shift = Vector.ConditionalSelect(isEven, even.Shift, odd.Shift),
            };
        }

        [MethodImpl(Jit.Hot)]
        public void Apply(float* values, int count)
        {
            for (float* at = values; at < values + count; at += Lanes)
            {
                Vector.Min((Vector.Load(at) - Origin) * Gain + Shift, Ceiling).Store(at);
            }
        }
    }
}
