using System.Numerics;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Learns and removes the fixed offset of each column of a channel, or of each row. Offsets are a population: they run
/// the whole length of their lines, are independent of each other, and have one spread. What is not so is the scene.
/// </summary>
internal sealed unsafe class LineOffsets(Workspace space, bool ofRows)
{
    // A transect is a cut across all lines. Each look takes a few, and the estimate rests on the last few hundred.
    private const int FirstTransects = 256, Transects = 16, Memory = 768, Interval = 4, IdleInterval = 32, Halves = 2;

    private readonly int _lines = ofRows ? space.Height() : space.Width(),
        _length = ofRows ? space.Width() : space.Height();

    // A mosaic's lines are compared with those of their own colours.
    private readonly int _step = space.Format.Layout == Layout.Bayer ? 2 : 1;

    // Each half's mean steps from line to line, and its offsets. Then the offsets to remove, and a transect.
    private readonly Surface _rows = space.NewSurface(ofRows ? space.Height() : space.Width(), 2 * Halves + 2);
    private float _meanStep, _power;
    private int _transects, _looks;

    /// <summary>The root mean square of what is removed.</summary>
    public float Spread => MathF.Sqrt(_power);

    private Span<float> Offsets => Row(2 * Halves);

    private Span<float> Transect => Row(2 * Halves + 1);

    public void Forget()
    {
        _power = 0;
        _transects = _looks = 0;
    }

    public void Inspect(ReadOnlySurface frame)
    {
        if (_lines < PatternRule.LeastLines || _length < PatternRule.LeastLength)
        {
            return;
        }

        if (_power > 0 && Shown(frame) < PatternRule.LeastShown)
        {
            Forget();
        }

        if (_looks > 0 && space.Frame % (_power > 0 ? Interval : IdleInterval) != 0)
        {
            return;
        }

        int turn = (int)(space.Frame / Interval % _length);
        int count = Math.Min(_transects < Memory ? FirstTransects : Transects, _length / 4 * 4);
        for (int i = 0; i < count; i += Halves)
        {
            _transects = Math.Min(_transects + Halves, Memory);
            for (int half = 0; half < Halves; half++)
            {
                // Neighbours are taken in pairs, for both of a mosaic's kinds of line.
                int along = (int)((long)(i / 4 * 4) * _length / count / Halves) + i / 2 % 2 + 2 * turn;
                Gather(frame, half * (_length / Halves) + along % (_length / Halves), Row(half));
            }
        }

        _looks = Math.Min(_looks + 1, 2);
        Estimate();
        _transects = _power > 0 || _looks < 2 ? _transects : Memory;
    }

    public void Remove(Surface frame)
    {
        if (_power > 0)
        {
            space.Workers.Run(frame.Height, 64, (self: this, frame),
                static (job, rows) => job.self.Remove(job.frame, rows));
        }
    }

    private Span<float> Row(int index) => new(_rows[index], _lines);

    [MethodImpl(Jit.Hot)]
    private void Remove(Surface frame, Stripe rows)
    {
        float* offsets = _rows[2 * Halves];
        foreach (int y in rows)
        {
            float* row = frame[y];
            for (int x = 0; x < frame.Width; x += Vector<float>.Count)
            {
                (Vector.Load(row + x) - (ofRows ? new(offsets[y]) : Vector.Load(offsets + x))).Store(row + x);
            }
        }

        frame.Mirror(rows.First, rows.End);
    }

    /// <summary>Fills the transect with the steps from line to line, each held within its limit.</summary>
    [MethodImpl(Jit.Hot)]
    private float Cut(ReadOnlySurface frame, int along)
    {
        Span<float> steps = Transect;
        float* at = ofRows ? frame[0] + along : frame[along];
        nint across = ofRows ? frame.Stride : 1, back = across * _step;
        float mean = 0;
        for (int line = _step; line < _lines; line++)
        {
            steps[line] = at[line * across] - at[line * across - back];
            mean += MathF.Abs(steps[line]);
        }

        mean /= _lines;
        foreach (ref float step in steps)
        {
            step = float.ClampNative(step, -PatternRule.MostStep * mean, PatternRule.MostStep * mean);
        }

        return mean;
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySurface frame, int along, Span<float> means)
    {
        float share = (float)Halves / _transects;
        _meanStep += (Cut(frame, along) - _meanStep) * share;
        Span<float> steps = Transect;
        for (int line = 0; line < _lines; line++)
        {
            means[line] += (steps[line] - means[line]) * share;
        }
    }

    /// <summary>The share of the known offsets that a frame has, by a few transects.</summary>
    [MethodImpl(Jit.Hot)]
    private float Shown(ReadOnlySurface frame)
    {
        // Enough of them that noise does not hide weak offsets.
        int count = Math.Clamp((int)(200 * _meanStep * _meanStep / (_power * _lines)), 2, PatternRule.LeastLength);
        Span<float> steps = Transect, offsets = Offsets;
        float shown = 0, known = 0;
        for (int i = 0; i < count; i++)
        {
            Cut(frame, (2 * i + 1) * _length / (2 * count));
            for (int line = _step; line < _lines; line++)
            {
                shown += steps[line] * (offsets[line] - offsets[line - _step]);
                known += Numbers.Square(offsets[line] - offsets[line - _step]);
            }
        }

        return shown / known;
    }

    [MethodImpl(Jit.Hot)]
    private void Estimate()
    {
        Span<float> first = Row(Halves), second = Row(Halves + 1), offsets = Offsets, sizes = Transect;
        Detrend(Row(0), first);
        Detrend(Row(1), second);
        for (int line = 0; line < _lines; line++)
        {
            offsets[line] = (first[line] + second[line]) / 2;
            sizes[line] = MathF.Abs(offsets[line]);
        }

        // The median size of a Gaussian is two thirds of its deviation.
        float spread = 1.5f * Numbers.Median(sizes), shared = 0, total = 0, power = 1e-20f, sum = 0;
        for (int line = 0; line < _lines; line++)
        {
            bool belongs =
                MathF.Max(MathF.Abs(first[line]), MathF.Abs(second[line])) < (PatternRule.Outlier + 1) * spread
                && MathF.Abs(offsets[line]) < PatternRule.Outlier * spread;
            offsets[line] = belongs ? offsets[line] : 0;
            shared += belongs ? first[line] * second[line] : 0;
            total += belongs ? (Numbers.Square(first[line]) + Numbers.Square(second[line])) / 2 : 0;
            power += Numbers.Square(offsets[line]);
            sum += offsets[line];
        }

        // A Gaussian's mean step is 1.13 of its deviation.
        bool found = shared > PatternRule.LeastAgreement * total && 1.13f * spread < PatternRule.MostShare * _meanStep
            && AreIndependent(offsets, power);
        float gain = found ? shared / power : 0;
        foreach (ref float offset in offsets)
        {
            offset = (offset - sum / _lines) * gain;
        }

        _power = gain * gain * power / _lines;
    }

    /// <summary>Sums the steps, and takes off the scene's level, with its edges and slopes.</summary>
    [MethodImpl(Jit.Hot)]
    private void Detrend(ReadOnlySpan<float> steps, Span<float> offsets)
    {
        Span<float> levels = Transect, window = stackalloc float[2 * PatternRule.Reach + 1];
        for (int line = 0; line < _lines; line++)
        {
            levels[line] = line < _step ? 0 : levels[line - _step] + steps[line];
            offsets[line] = MathF.Abs(steps[line]);
        }

        float edge = PatternRule.Edge * Numbers.Median(offsets) + 1e-6f;
        for (int line = 0; line < _lines; line++)
        {
            for (int i = 0; i < window.Length; i++)
            {
                window[i] = levels[Plane.Mirror(line + (i - PatternRule.Reach) * _step, _lines)];
            }

            offsets[line] = levels[line] - MeanNear(Numbers.Median(window), edge, levels, line);
        }
    }

    /// <summary>A mean is less noisy than the <paramref name="median"/>. It leaves out what lies past an edge.</summary>
    [MethodImpl(Jit.Inline)]
    private float MeanNear(float median, float edge, ReadOnlySpan<float> levels, int line)
    {
        float sum = 0, weights = 0;
        for (int i = 1 - PatternRule.MeanReach; i < PatternRule.MeanReach; i++)
        {
            float gap = levels[Plane.Mirror(line + i * _step, _lines)] - median;
            float weight = (PatternRule.MeanReach - Math.Abs(i)) * float.MaxNative(1 - Numbers.Square(gap / edge), 0);
            sum += weight * gap;
            weights += weight;
        }

        return median + sum / weights;
    }

    private bool AreIndependent(ReadOnlySpan<float> offsets, float power)
    {
        for (int lag = _step; lag <= PatternRule.Reach * _step; lag += _step)
        {
            float product = 0;
            for (int line = lag; line < _lines; line++)
            {
                product += offsets[line] * offsets[line - lag];
            }

            if (MathF.Abs(product) > PatternRule.MostCorrelation * power)
            {
                return false;
            }
        }

        return true;
    }
}
