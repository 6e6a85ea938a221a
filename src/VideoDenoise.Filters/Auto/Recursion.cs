using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Predicting;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// An average along the motion of the frames that it is given, be they in order or in reverse. Each frame is predicted
/// and then updated, in four passes.
/// </summary>
internal sealed unsafe class Recursion
{
    // The rows by which a colour's mean change is taken.
    private const int TintRows = 64;

    // See MotionState.MeanGain and MeanStep.
    private const float LargeGain = 0.03f, LargeStep = 0.03f;

    // See TurnRound.
    private const float Overlap = 1.5f;

    private readonly Schedule _schedule;
    private readonly Sensor _sensor;
    private readonly MotionState _motion;
    private readonly RowOffsets[] _rows;

    // Those of the predictions that have the size of the frame's channels.
    private readonly Surface[] _predicted;
    private Mask _mask = Mask.Empty;
    private bool _mayFlicker;

    public Recursion(Workspace space, Schedule schedule, Sensor sensor)
    {
        (_schedule, _sensor) = (schedule, sensor);
        _motion = new(space);
        Channels = space.Each(channel => new ChannelState(space, channel, _motion.Motion[channel]));
        _rows = space.Each(channel => new RowOffsets(space, channel, channel == 0 ? _motion.LightOfRow : _ => 0));
        _predicted = Array.ConvertAll(space.IsHalved ? Channels[..1] : Channels, channel => channel.Predicted);
    }

    public ChannelState[] Channels { get; }

    /// <summary>It matches and fits a frame again, where the light or the motion has changed much.</summary>
    public bool Repeats { get; init; } = true;

    /// <summary>Of the frame last predicted. The search picks what the noise happens to match, and this does not.</summary>
    public MotionState Motion => _motion;

    /// <summary>Predicts a frame from the past. One that has no <paramref name="searched"/> motion begins a scene.</summary>
    public void Predict(AnalysedFrame frame, MotionField? searched)
    {
        _mask = frame.Mask;
        if (searched is not null)
        {
            Follow(frame, searched);
            return;
        }

        JudgeImpulses(frame, past: []);
        _motion.Restart(factor: 0);
        _mayFlicker = true;
        DropPast(frame);
    }

    /// <summary>Predicts a frame by itself. The velocity is kept.</summary>
    public void DropPast(AnalysedFrame frame)
    {
        _sensor.Tell(Channels, frame);
        foreach (ChannelState channel in Channels)
        {
            _schedule.Workers.Run(channel.Noise.Variance.Rows, 64, (channel.Noise, frame.Pyramid),
                static (job, rows) => job.Noise.Map(job.Pyramid, rows.First, rows.End, rows.Scratch));
            channel.Past.Forget();
            channel.Motion.Fill(0, 2, 0);
            channel.Pictures = new(frame.ForCore[channel.Index], 0, frame.ForCore[channel.Index], channel.Noise);
            _rows[channel.Index].Restart();
        }
    }

    /// <summary>
    /// The frames that come next are those that came last, in the other order. They are in the past already, so that
    /// counts for less than its variance says.
    /// </summary>
    public void TurnRound()
    {
        _motion.Restart(factor: -1);
        Array.ForEach(Channels, channel => channel.Past.ScaleVariance(Overlap));
    }

    /// <summary>Averages the frame in. The predictions are saved, if there is a place for them.</summary>
    public void Update(Estimate[]? predictions = null) => Finish(predictions, static (job, kernels, channel, in tile) =>
        kernels.Update(tile, job.Channels[channel], job.Target?[channel]));

    /// <summary>Averages the frame in, and saves its estimate.</summary>
    public void Estimate(Estimate[] estimates) => Finish(estimates, static (job, kernels, channel, in tile) =>
        kernels.Estimate(tile, job.Channels[channel], job.Target[channel]));

    /// <summary>Averages the frame in, and writes it clean.</summary>
    public void Filter(Output output, Action analysis) => Finish(output, static (job, kernels, channel, in tile) =>
        kernels.Filter(tile, job.Channels[channel], job.Target), analysis);

    private static float MeanChange(ReadOnlySurface frame, ReadOnlySurface predicted)
    {
        int rows = Math.Min(frame.Height, TintRows);
        float sum = 0;
        for (int i = 0; i < rows; i++)
        {
            int y = (2 * i + 1) * frame.Height / (2 * rows);
            sum += Numbers.MeanGap(frame[y], predicted[y], frame.Width, float.MaxValue);
        }

        return sum / rows;
    }

    private void Finish<T>(T target, Schedule.TileJob<(ChannelState[] Channels, T Target)> job, Action? analysis = null)
    {
        _schedule.EachTile((Channels, target), job, analysis);
        foreach (ChannelState channel in Channels)
        {
            channel.Past.Swap();
            Mask.Run? last = null;
            foreach (Mask.Run run in _mask.Passing)
            {
                // A smaller channel has each of its rows from several.
                if (_mask.InChannel(run, channel.Index, channel.Predicted) is { } own && (own.Y != last?.Y || own.Start >= last?.End))
                {
                    channel.Past.Discount(own.Y, own.Start, own.End);
                    last = own;
                }
            }
        }
    }

    private void JudgeImpulses(AnalysedFrame frame, ReadOnlySpan<Surface> past)
    {
        if (_sensor.JudgeImpulses(past))
        {
            frame.HalveColour();
        }
    }

    private void Follow(AnalysedFrame frame, MotionField searched)
    {
        _sensor.Tell(Channels, frame);
        (int rows, int grain) = (_motion.Sums.Rows, 1 + 128 / _motion.Sums.Columns);
        _motion.Begin(frame.Mask);

        // Flicker changes an edge's contrast, which would pass for motion. The search even follows its rolling bands,
        // so where they are likely, its vectors are tried only once the light is known.
        bool waits = Repeats && _mayFlicker;
        Match(frame, waits ? null : searched, grain);
        _mayFlicker = _motion.MeanGain() > LargeGain;
        if (waits || (Repeats && _mayFlicker))
        {
            Match(frame, waits ? searched : null, grain);
        }

        // One step does not reach a motion that has changed much, as a handheld camera's does.
        Fit(grain);
        if (Repeats && _motion.MeanStep() > LargeStep)
        {
            _motion.KeepMotion();
            Match(frame, searched: null, grain);
            Fit(grain);
        }

        _schedule.Workers.Run(rows, grain, (self: this, frame), static (job, rows) => job.self.Move(job.frame, rows));

        for (int i = 0; i < _predicted.Length; i++)
        {
            // What covers a mask is a mirror image, which moves the other way.
            frame.Mask.Standing.Cover(_predicted[i], i);
        }

        JudgeImpulses(frame, _predicted);
        for (int i = 0; i < Channels.Length; i++)
        {
            (Surface seen, Surface predicted) = (frame.ForCore[i], Channels[i].Predicted);
            frame.Mask.FillPassing(seen, predicted, i);
            _rows[i].Remove(seen, predicted, Channels[i].Noise.Power);
            Channels[i].Pictures = new(predicted, i == 0 ? 0 : MeanChange(seen, predicted), seen, Channels[i].Noise);
        }
    }

    private void Fit(int grain) => _schedule.Workers.Run(_motion.Sums.Rows, grain, this,
        static (self, rows) => self._schedule.KernelsOf(rows).Fit(self.Channels[0], self._motion, rows));

    /// <summary>Only one of a frame's matches is given what was searched.</summary>
    private void Match(AnalysedFrame frame, MotionField? searched, int grain)
    {
        _schedule.Workers.Run((_motion.Sums.Rows + 1) / 2, (grain + 1) / 2, (self: this, frame, searched),
            static (job, pairs) => job.self.Match(job.frame, job.searched, pairs));
        _motion.GatherRows();
    }

    private void Match(AnalysedFrame frame, MotionField? searched, Stripe pairs)
    {
        ChannelState brightness = Channels[0];
        foreach (int pair in pairs)
        {
            int first = 2 * pair, end = Math.Min(first + 2, _motion.Sums.Rows);
            if (!_motion.IsLit)
            {
                brightness.Noise.Map(frame.Pyramid, 2 * first, 2 * end, pairs.Scratch);
            }

            if (searched is not null)
            {
                Challenge.Run(frame.ForCore[0], brightness.Past, searched, _motion, first, _motion.IsLit && _mayFlicker, brightness.Noise.Tails);
            }

            for (int row = first; row < end; row++)
            {
                _schedule.KernelsOf(pairs).Match(frame.ForCore[0], brightness, _motion, row);
            }
        }
    }

    private void Move(AnalysedFrame frame, Stripe rows)
    {
        foreach (ChannelState channel in Channels)
        {
            int own = channel.Motion.Rows, all = _motion.Sums.Rows;
            for (int row = rows.First * own / all; row < rows.End * own / all; row++)
            {
                if (channel.Index > 0)
                {
                    channel.Noise.Map(frame.Pyramid, 2 * row, 2 * row + 2, rows.Scratch);
                    _motion.Share(channel.Index, row);
                }

                _schedule.KernelsOf(rows).Predict(channel, _motion, row);
            }
        }
    }
}
