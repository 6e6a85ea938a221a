using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Brings one channel of the aligned past into the newest frame's light, so that averaging does not lag behind it.
/// </summary>
internal sealed unsafe class Lighting(Workspace space, int channel, NoiseProfile noise)
{
    private const int Run = 64, MostPairs = 128;

    // Keeps an average from decaying towards zero, where it would become a slow denormal number.
    private const float Lift = 1e-4f;

    private readonly float[] _left = new float[MostPairs], _right = new float[MostPairs];
    private readonly float[] _work = new float[2 * MostPairs];
    private readonly RowLight _rows = new(space, channel);
    private float _shared, _banded, _apart, _frames, _chance;
    private bool _anticipated;

    private bool Flickers => _frames > 0 && _shared > LightRule.Flickering * _apart;

    private float Banding => Numbers.Ramp(_banded / (_apart + Lift), LightRule.SomeBands, LightRule.FullBands);

    public ReadOnlySpan<Flicker> Flicker => _rows.Flicker;

    public void Restart()
    {
        _frames = 0;
        _rows.Fade(1);
    }

    /// <summary>Where the light has flickered, relights the past before it is aligned, or bands would pass for motion.
    /// </summary>
    public void Anticipate(ReadOnlySurface now, Surface past)
    {
        _anticipated = Flickers;
        if (_anticipated)
        {
            float offset = Measure(now, past, out int pairs);
            Learn(pairs, offset);
            _rows.Match(now, past, offset, Banding);
            past.Mirror(0, past.Height, Surface.Border);
        }
    }

    /// <summary>
    /// Relights the aligned past row by row if the light flickers. Gives what is still to be added to all of it.
    /// </summary>
    public float Match(ReadOnlySurface now, Surface past)
    {
        _rows.Fade(1 / LightRule.SteadyMemory);
        float offset = Measure(now, past, out int pairs);
        if (!_anticipated && Math.Min(now.Width, now.Height) >= RowLight.LeastSide)
        {
            Learn(pairs, offset);
        }

        if (!Flickers)
        {
            return offset;
        }

        _rows.Match(now, past, offset, Banding);
        return Lift;
    }

    private void Learn(int pairs, float offset)
    {
        _frames = MathF.Min(_frames + 1, LightRule.Memory);
        _shared += (Typical(pairs, 1, 0) - _shared) / _frames;
        _banded += (Typical(pairs, 1, 2 * offset) - _banded) / _frames;
        _apart += (MathF.Max(Typical(pairs, -1, 0), LightRule.LeastApart * _chance) - _apart) / _frames;
    }

    /// <summary>How much brighter the whole frame is, by many short runs of pixels on both sides of it.</summary>
    [MethodImpl(Jit.Hot)]
    private float Measure(ReadOnlySurface now, ReadOnlySurface past, out int pairs)
    {
        int length = Math.Clamp(now.Width / 8, 1, Run), across = Math.Max(now.Width / 2 / length, 1);
        pairs = Math.Min(across * now.Height, MostPairs);
        for (int i = 0; i < pairs; i++)
        {
            int y = (int)((long)i * now.Height / pairs), x = i % across * length;
            int otherY = (y + LightRule.RowsApart) % now.Height, otherX = x + now.Width / 2;
            _work[i] = _left[i] = Numbers.MeanGap(now[y] + x, past[y] + x, length, float.MaxValue);
            _work[pairs + i] = _right[i] =
                Numbers.MeanGap(now[otherY] + otherX, past[otherY] + otherX, length, float.MaxValue);
        }

        Span<float> gaps = _work.AsSpan(0, 2 * pairs);
        float middle = Numbers.Median(gaps), sum = 0, count = 0;

        // A flash in a part of the frame widens only one side. Among rare photons neither side shows the noise.
        float quartile = MathF.Min(gaps[3 * gaps.Length / 4] - middle, middle - gaps[gaps.Length / 4]);
        _chance = MathF.Sqrt(noise.Power * noise.Tails / length);
        float most = LightRule.MostSway * MathF.Max(quartile, _chance);
        foreach (float gap in gaps)
        {
            float counts = MathF.Abs(gap - middle) <= LightRule.Apart * most ? 1 : 0;
            sum += counts * float.ClampNative(gap - middle, -most, most);
            count += counts;
        }

        return middle + sum / MathF.Max(count, 1) + Lift;
    }

    /// <summary>The median size of the pairs' sums or differences, less <paramref name="centre"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private float Typical(int pairs, float sign, float centre)
    {
        int count = Math.Min(pairs, MostPairs / 3);
        for (int i = 0; i < count; i++)
        {
            _work[i] = MathF.Abs(_left[i * pairs / count] + sign * _right[i * pairs / count] - centre);
        }

        return Numbers.Median(_work.AsSpan(0, count));
    }
}
