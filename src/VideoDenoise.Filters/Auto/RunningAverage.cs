using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>An average along the motion of the frames that it is given, be they in order or in reverse.</summary>
internal sealed class RunningAverage
{
    // A past with this much variance counts for nothing.
    private const float Unknown = 1e6f;

    private readonly FrameFormat _format;
    private readonly Sensor _sensor;
    private readonly Passes[] _passes;
    private readonly RowOffsets[] _rows;
    private readonly BlockNoise _noise;
    private readonly Lighting[] _lighting;
    private readonly SlowSignals[] _signals;
    private readonly Unrest _unrest;
    private readonly bool[] _givesBack;

    private readonly Estimate[] _average, _past;
    private readonly Pilot[] _pilot;
    private readonly float[] _offsets;
    private readonly int _movedChannels;
    private Surface[] _now, _last;

    public RunningAverage(Workspace space, Settings settings, Kernels kernels, Sensor sensor, BlockNoise noise)
    {
        _format = space.Format;
        _sensor = sensor;
        _passes = kernels.Channels;
        _rows = space.Each(channel => new RowOffsets(space, channel));
        _noise = noise;
        _lighting = space.Each(channel => new Lighting(space, channel, sensor.Meter.Profiles[channel]));
        _signals = space.Each(channel => new SlowSignals(space, channel));
        _unrest = new(space, noise);
        _givesBack = space.Each(channel => settings.HasPilot(space.Format, channel));
        _offsets = new float[space.Channels];
        _movedChannels = settings.MovesColour(space.Format) ? space.Channels : 1;
        Aligner = new(space, kernels.Patches, settings.Cell(space.Format), settings.FlowSteps);
        _now = space.NewFrame();
        _last = space.NewFrame();
        _average = Estimate.NewFrame(space);
        _past = Estimate.NewFrame(space);

        _pilot = Pilot.NewFrame(space);
    }

    public Aligner Aligner { get; }

    /// <summary>The newest frame, without its defects.</summary>
    public ReadOnlyFrame Now => _now;

    public ReadOnlyFrame Last => _last;

    /// <summary>For each row of the newest frame's brightness.</summary>
    public ReadOnlySpan<Flicker> Flicker => _lighting[0].Flicker;

    public ReadOnlyEstimate Average(int channel) => _average[channel];

    public ReadOnlyPilot PilotOf(int channel) =>
        new(_pilot[channel].Pixels, _pilot[channel].Sums, _signals[channel].Kept);

    /// <summary>Takes the clip's next frame, which the sensor learns from.</summary>
    public void Take(Picture picture, ReadOnlySpan<Picture> ahead)
    {
        (_now, _last) = (_last, _now);
        _sensor.Take(picture, ahead, _now);
        Aligner.Advance(_now[0]);
    }

    /// <summary>Takes a frame out of the clip's order.</summary>
    public void Take(Picture picture)
    {
        (_now, _last) = (_last, _now);
        _sensor.Read(picture, _now);
        Aligner.Advance(_now[0]);
    }

    /// <summary>Finds the motion between the newest frame and another, which takes the place of the last.</summary>
    public void CompareWith(Picture other)
    {
        _sensor.Read(other, _last);
        _last[0].Mirror(0, _last[0].Height, Surface.Border);
        Aligner.Recall(_last[0]);
        Aligner.Search(_now[0], _last[0], _sensor.Mask);
    }

    public void Search()
    {
        _lighting[0].Anticipate(_now[0], _average[0].Pixels);
        Aligner.Search(_now[0], _average[0].Pixels, _sensor.Mask);
    }

    /// <summary>Brings the past onto the newest frame, after a search.</summary>
    public void Align()
    {
        Aligner.Align(_now[0], _average.AsSpan(0, _movedChannels), _past, _sensor.Mask);
        for (int channel = _movedChannels; channel < _past.Length; channel++)
        {
            (_past[channel], _average[channel]) = (_average[channel], _past[channel]);
        }

        for (int channel = 0; channel < _past.Length; channel++)
        {
            // What covers a mask is a mirror image, which moves the other way.
            _sensor.Mask.Cover(_past[channel].Pixels, channel, _format);
        }

        _sensor.JudgeImpulses(_past);
        for (int channel = 0; channel < _now.Length; channel++)
        {
            _offsets[channel] = _lighting[channel].Match(_now[channel], _past[channel].Pixels);
            _rows[channel].Remove(_now[channel], _past[channel].Pixels, _sensor.Meter.Profiles[channel].Power);
        }
    }

    /// <summary>Tries the newest frame's impulses, when it has no past to bear witness.</summary>
    public void JudgeAlone() => _sensor.JudgeImpulses(past: []);

    /// <summary>Does without the past, in place of aligning it.</summary>
    public void Restart()
    {
        Aligner.Forget();
        _unrest.Restart();
        for (int channel = 0; channel < _past.Length; channel++)
        {
            _past[channel].Pixels.CopyFrom(_now[channel]);
            _past[channel].Variance.Fill(Unknown);
            _rows[channel].Restart();
            _lighting[channel].Restart();
            _signals[channel].Restart();
            _offsets[channel] = 0;
        }
    }

    /// <summary>Averages the newest frame in.</summary>
    public void Fuse()
    {
        _noise.Update(Aligner.Quarter);

        // Without a pilot, nothing would give back the faint signals that a long average lags behind.
        float calm = _givesBack[0] ? Aligner.Calm : 0;
        if (calm > 0)
        {
            _unrest.Watch(_now[0], _past[0], _average[0].Variance, _offsets[0]);
        }

        for (int channel = 0; channel < _now.Length; channel++)
        {
            Estimate fused = _average[channel];
            Gates gates = new(channel == 0 ? calm : 0);
            _passes[channel].Fusion.Run(
                channel, _now[channel], _past[channel], _offsets[channel], gates, fused, _pilot[channel]);
            fused.Variance.Mirror(0, fused.Variance.Height);
            if (_givesBack[channel])
            {
                Surface residues = _pilot[channel].Residues;
                residues.Mirror(0, residues.Height, reach: 1);
                _signals[channel].Sift(residues, _noise.Weights[channel], _noise.Spectra[channel][0]);
            }
        }
    }
}
