using System.Drawing;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Compares each pixel of a region with its running mean, as z = (sample - mean) / sigma, and sums that up in cells of
/// 4x4 pixels. Sigma is each cell's own, so a fixed pattern, shot noise and uneven noise all drop out.
/// </summary>
internal sealed class CellScores
{
    public const int Side = 4, Pixels = Side * Side;

    /// <summary>A pixel's z counts up to this, so that no impulse outweighs its neighbours.</summary>
    public const float Clip = 3;

    /// <summary>A pixel whose |z| is above this is an outlier.</summary>
    public const float Outlying = 4;

    // A cell's power counts up to this: four sigma.
    private const float MostPower = 16;

    // In frames.
    private const int MeanMemory = 64, VarianceMemory = 256;

    private readonly Rectangle _region;
    private readonly float _leastVariance;
    private readonly float[] _means, _variances, _rows, _plane;

    public CellScores(FrameFormat format, Rectangle region)
    {
        (_region, Across, Down) = (region, region.Width / Side, region.Height / Side);

        // Whole samples can flip by one where there is no noise to speak of.
        _leastVariance = format.SampleType == SampleType.Float ? 1e-30f : 0.1f;
        (_means, _variances) = (new float[Across * Down * Pixels], new float[Across * Down]);
        (_rows, _plane) = (new float[Across * Pixels], new float[Across * Side]);
        (Differences, Shifts, Powers, Outliers) = (new(Across, Down), new(Across, Down), new(Across, Down), new(Across, Down));
    }

    public int Across { get; }

    public int Down { get; }

    /// <summary>The plain sums of the samples less their means. Skewed noise biases the clipped ones.</summary>
    public SummedArea Differences { get; }

    /// <summary>The sums of clipped z.</summary>
    public SummedArea Shifts { get; }

    /// <summary>Each cell's shift, squared and over its pixels: chi-squared with one degree of freedom, for white noise.</summary>
    public SummedArea Powers { get; }

    public SummedArea Outliers { get; }

    /// <summary>Moves the means along with the light. Null while that is steady.</summary>
    public LightTracker? Light { get; set; }

    /// <summary>The sum of the last frame's squared differences from the means.</summary>
    public double Energy { get; private set; }

    /// <summary>Scores a frame, and then learns from it. <paramref name="age"/> frames came before it.</summary>
    public void Add(Picture picture, long age)
    {
        Energy = 0;
        for (int y = 0; y < Down; y++)
        {
            ReadRows(picture, y);
            if (age == 0)
            {
                _rows.CopyTo(_means, y * _rows.Length);
                _variances.AsSpan(y * Across, Across).Clear();
            }
            else
            {
                Score(y, 1f / Math.Min(age + 1, MeanMemory), 1f / Math.Min(age, VarianceMemory));
            }
        }

        Light?.EndFrame();
    }

    // Brightness: the luma, or the sum of red, green and blue.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(Picture picture, int y)
    {
        for (int row = 0; row < Side; row++)
        {
            Span<float> sum = _rows.AsSpan(row * _plane.Length, _plane.Length);
            SampleRows.Read(picture, 0, _region.X, _region.Y + y * Side + row, sum);
            for (int plane = 1; plane < 3 && picture.Format.Layout == Layout.Rgb; plane++)
            {
                SampleRows.Read(picture, plane, _region.X, _region.Y + y * Side + row, _plane);
                for (int x = 0; x < sum.Length; x += Side)
                {
                    (Vector128.LoadUnsafe(ref sum[x]) + Vector128.LoadUnsafe(ref _plane[x])).StoreUnsafe(ref sum[x]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(int y, float meanWeight, float varianceWeight)
    {
        Span<float> rows = _rows, means = _means.AsSpan(y * _rows.Length, _rows.Length);
        Span<float> variances = _variances.AsSpan(y * Across, Across);
        Span<double> differences = Differences.Row(y), shifts = Shifts.Row(y), powers = Powers.Row(y), outliers = Outliers.Row(y);
        Vector128<float> clip = Vector128.Create(Clip), outlying = Vector128.Create(Outlying);
        double energy = 0;
        for (int x = 0; x < variances.Length; x++)
        {
            // A cell without noise is clipped or painted, and no light changes it.
            LightTracker? light = variances[x] > 0 ? Light : null;
            float sigma = MathF.Sqrt(variances[x] + _leastVariance), scale = 1 / sigma;
            (Vector128<float> offset, float gain) = (Vector128.Create(light?.Offset ?? 0), light?.Gain ?? 0);
            Vector128<float> level = default, plain = default, shift = default, count = default, squares = default;
            for (int at = x * Side; at < rows.Length; at += _plane.Length)
            {
                Vector128<float> sample = Vector128.LoadUnsafe(ref rows[at]), mean = Vector128.LoadUnsafe(ref means[at]);

                // A sample that is no number tells nothing, and the next that is one starts the mean.
                mean = Vector128.ConditionalSelect(Vector128.IsFinite(mean), mean + offset + mean * gain, sample);
                level += mean;
                Vector128<float> difference = (sample - mean) & Vector128.IsFinite(sample - mean), z = difference * scale;
                (mean + difference * meanWeight).StoreUnsafe(ref means[at]);
                shift += Vector128.ClampNative(z, -clip, clip);
                count += Vector128.GreaterThan(Vector128.Abs(z), outlying) & Vector128<float>.One;
                plain += difference;
                squares += difference * difference;
            }

            (float square, float sum) = (Vector128.Sum(squares), Vector128.Sum(shift));
            if (light is not null && Vector128.Sum(level) is var total && float.IsFinite(total))
            {
                light.Add(total / Pixels, sum * sigma / Pixels, variances[x]);
            }

            variances[x] = variances[x] * (1 - varianceWeight) + square / Pixels * varianceWeight;
            (shifts[x], powers[x], outliers[x]) = (sum, float.MinNative(sum * sum / Pixels, MostPower), Vector128.Sum(count));
            differences[x] = Vector128.Sum(plain);
            energy += square;
        }

        Energy += energy;
        Differences.Accumulate(y);
        Shifts.Accumulate(y);
        Powers.Accumulate(y);
        Outliers.Accumulate(y);
    }
}
