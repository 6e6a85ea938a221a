using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Follows a lamp that flickers, which a rolling shutter turns into bands. Light multiplies what lies above black, so
/// each row's change of brightness gives its change of contrast too, once black is known.
/// </summary>
internal sealed unsafe class RowLight(Workspace space, int channel)
{
    public const int LeastSide = 32;

    private const int Parts = 4;

    private const int Reach = 7;

    // Twice a tent, less the tent of a tent. It smooths the rows' noise and keeps the height of a band. No frequency
    // comes out reversed, or stripes would build up in the past.
    private static readonly float[] Smoothing = [.. Enumerable.Range(-2 * Reach, 4 * Reach + 1).Select(row =>
        2 * Tent(row) - Enumerable.Range(-Reach, 2 * Reach + 1).Sum(i => Tent(i) * Tent(row - i)))];

    private readonly Row[] _rows = new Row[space.Height(channel)];
    private readonly float[] _changes = new float[space.Height(channel)];

    private readonly Flicker[] _flicker = [.. Enumerable.Repeat(Fusing.Flicker.None, space.Height(channel))];

    // The sums that give the change of contrast for each change of brightness.
    private float _shown, _expected;

    /// <summary>Each row's light against that of the last frames, by all the changes since it began to flicker.</summary>
    public ReadOnlySpan<Flicker> Flicker => _flicker;

    /// <summary>Lets each row's light fade towards a steady one, so that errors do not add up.</summary>
    public void Fade(float share)
    {
        foreach (ref Flicker row in _flicker.AsSpan())
        {
            row = new(float.Lerp(row.Gain, 1, share), float.Lerp(row.Offset, 0, share));
        }
    }

    /// <summary>
    /// <paramref name="banding"/> is how far rows are believed to differ from the whole frame's
    /// <paramref name="offset"/>.
    /// </summary>
    public void Match(ReadOnlySurface now, Surface past, float offset, float banding)
    {
        space.Workers.Run(now.Height, 64, (_rows, now, past), static (job, rows) =>
        {
            foreach (int y in rows)
            {
                job._rows[y] = Measure(job.now[y], job.past[y], job.now.Width);
            }
        });
        float level = 0, variance = 0;
        _shown -= _shown / LightRule.BlackMemory;
        _expected -= _expected / LightRule.BlackMemory;
        for (int y = 0; y < _rows.Length; y++)
        {
            float change = 0;
            for (int i = 0; i < Smoothing.Length; i++)
            {
                change += Smoothing[i] * _rows[Math.Clamp(y + i - Smoothing.Length / 2, 0, _rows.Length - 1)].Change;
            }

            _changes[y] = change = float.Lerp(offset, change, banding);
            _shown += change * _rows[y].Covariance;
            _expected += change * change * _rows[y].Variance;
            level += _rows[y].Level / _rows.Length;
            variance += _rows[y].Variance / _rows.Length;
        }

        // One over the mean level's height above black, which is seldom under the picture's deviation.
        float contrast = Math.Clamp(_shown / (_expected + 1e-20f), 0, 1 / MathF.Sqrt(variance + 1));

        space.Workers.Run(now.Height, 64, (self: this, past, level, contrast),
            static (job, rows) => job.self.Relight(job.past, job.level, job.contrast, rows));
    }

    private static float Tent(int row) => MathF.Max(Reach - Math.Abs(row), 0) / (Reach * Reach);

    /// <summary>
    /// The change is the median of the row's parts, so that an object in one of them does not sway it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static Row Measure(float* now, float* past, int width)
    {
        int length = width / Parts / Vector256<float>.Count * Vector256<float>.Count, count = Parts * length;
        float level = Numbers.Sum(past, width) / width;
        Span<float> changes = stackalloc float[Parts];
        Vector256<float> squares = default, products = default;
        for (int part = 0; part < Parts; part++)
        {
            Vector256<float> sum = default;
            for (int x = part * width / Parts, end = x + length; x < end; x += Vector256<float>.Count)
            {
                Vector256<float> known = Vector256.Load(past + x), change = Vector256.Load(now + x) - known;
                known -= Vector256.Create(level);
                sum += change;
                squares += known * known;
                products += known * change;
            }

            changes[part] = Vector256.Sum(sum) / length;
        }

        return new(level, Numbers.Median(changes), Vector256.Sum(squares) / count, Vector256.Sum(products) / count);
    }

    [MethodImpl(Jit.Hot)]
    private void Relight(Surface past, float level, float contrast, Stripe rows)
    {
        // A dark row's brightness says little of its contrast.
        const float LeastHeight = 0.3f;
        foreach (int y in rows)
        {
            float gain = _changes[y] * contrast / MathF.Max(1 + (_rows[y].Level - level) * contrast, LeastHeight);
            Flicker change = new(1 + gain, _changes[y] - gain * _rows[y].Level);
            _flicker[y] = new(_flicker[y].Gain * change.Gain, _flicker[y].Offset * change.Gain + change.Offset);
            change.Apply(past[y], past[y], past.Width);
        }

        past.Mirror(rows.First, rows.End);
    }

    /// <summary>The past's mean and variance along a row, and the change's mean and covariance with it.</summary>
    private readonly record struct Row(float Level, float Change, float Variance, float Covariance);
}
