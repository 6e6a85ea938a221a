using System.Collections.Concurrent;
using System.Numerics;

namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// The two sums of the normalised colour difference, with samples taken as sRGB and <paramref name="peak"/> as white.
/// </summary>
internal sealed unsafe class ColourDifference(double peak)
{
    private const float Knee = 6f / 29;

    private readonly ConcurrentDictionary<(int Bytes, double Gain), float[]> _linearTables = new();

    [MethodImpl(Jit.Hot)]
    public Score Sum(ScaledPicture truth, ScaledPicture result, int top, int bottom, Scratch scratch)
    {
        // Rows are padded with black, which adds to neither sum.
        int pitch = truth.Picture.Format.Width + Vector<float>.Count;
        float* a = scratch.Take<float>(6 * pitch);
        float* b = a + 3 * pitch;
        new Span<float>(a, 6 * pitch).Clear();
        double error = 0, length = 0;
        for (int y = top; y < bottom; y++)
        {
            ReadLinear(truth, y, a, pitch);
            ReadLinear(result, y, b, pitch);
            for (int x = 0; x < truth.Picture.Format.Width; x += Vector<float>.Count)
            {
                Lab expected = ToLab(a + x, pitch), actual = ToLab(b + x, pitch);
                length += Vector.Sum(expected.Length);
                Lab difference = new(expected.L - actual.L, expected.A - actual.A, expected.B - actual.B);
                error += Vector.Sum(difference.Length);
            }
        }

        return new() { ColourError = error, ColourLength = length };
    }

    [MethodImpl(Jit.Hot)]
    private void ReadLinear(ScaledPicture scaled, int y, float* rgb, int pitch)
    {
        Picture picture = scaled.Picture;
        float[] linear = _linearTables.GetOrAdd((picture.Format.BytesPerSample, scaled.Gain), LinearTable, peak);
        for (int channel = 0; channel < 3; channel++)
        {
            int plane = channel % picture.Format.ColourPlanes;
            for (int x = 0; x < picture.Format.Width; x++)
            {
                rgb[channel * pitch + x] = linear[picture.Get(plane, x, y)];
            }
        }
    }

    // The sRGB curve of IEC 61966-2-1, for every value that a sample can hold.
    private static float[] LinearTable((int Bytes, double Gain) samples, double peak) =>
    [
        .. Enumerable.Range(0, 1 << (8 * samples.Bytes))
            .Select(sample => sample * samples.Gain / peak)
            .Select(v => (float)(v <= 0.04045 ? v / 12.92 : Math.Pow((v + 0.055) / 1.055, 2.4))),
    ];

    // Each row of the matrix to XYZ is divided by its sum, the D65 white.
    [MethodImpl(Jit.Inline)]
    private static Lab ToLab(float* rgb, int pitch)
    {
        Vector<float> r = Vector.Load(rgb), g = Vector.Load(rgb + pitch), b = Vector.Load(rgb + 2 * pitch);
        Vector<float> x = Compress((r * 0.4124f + g * 0.3576f + b * 0.1805f) / 0.9505f);
        Vector<float> y = Compress(r * 0.2126f + g * 0.7152f + b * 0.0722f);
        Vector<float> z = Compress((r * 0.0193f + g * 0.1192f + b * 0.9505f) / 1.089f);
        return new(y * 116, (x - y) * 500, (y - z) * 200);
    }

    // CIELAB's cube root, less its value at black.
    [MethodImpl(Jit.Hot)]
    private static Vector<float> Compress(Vector<float> t)
    {
        Vector<float> foot = new(Knee * Knee * Knee);
        Vector<float> root = Vector.Exp(Vector.Log(Vector.Max(t, foot)) / 3) - new Vector<float>(4f / 29);
        return Vector.ConditionalSelect(Vector.GreaterThan(t, foot), root, t / (3 * Knee * Knee));
    }

    private readonly record struct Lab(Vector<float> L, Vector<float> A, Vector<float> B)
    {
        public Vector<float> Length => Vector.SquareRoot(L * L + A * A + B * B);
    }
}
