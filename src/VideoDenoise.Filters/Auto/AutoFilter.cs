using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The filter that needs no tuning. It measures the noise, removes defects, and averages over time and space.
/// </summary>
internal sealed class AutoFilter : IFilter
{
    private readonly Settings _settings;
    private readonly Workspace _space;
    private readonly Kernels _kernels;
    private readonly BlockNoise _noise;
    private readonly Sensor _sensor;
    private readonly Scene _scene;
    private readonly BackwardPass? _backward;
    private bool _started;

    public AutoFilter(Settings settings, FilterContext context, Func<Workspace, Settings, BlockNoise, Kernels> kernels)
    {
        _settings = settings;
        _space = new(context);
        NoiseMeter meter = new(_space);
        _noise = new(_space, meter.Profiles, settings.Strength);
        _kernels = kernels(_space, settings, _noise);
        _sensor = new(_space, settings, _kernels, meter);
        _scene = new(new(_space, settings, _kernels, _sensor));
        _backward = settings.Backward > 0 ? new(new(_space, settings, _kernels, _sensor), _noise) : null;
    }

    public static FilterDefinition Definition { get; } = new(
        "auto",
        "Measures the noise, repairs hot pixels and impulses, and averages along motion. Needs no tuning.",
        Settings.Parameters,
        (arguments, context) => new AutoFilter(Settings.From(arguments), context, Kernels.Create))
    { TakesAnyLayout = true, IsTemporal = true };

    /// <summary>
    /// Two frames measure noise far better than one, so the first frame of a scene looks at the second.
    /// </summary>
    public int Lookahead => _settings.Temporal ? Math.Max(_settings.Backward, 1) : 0;

    public int Lookbehind => _settings.Temporal ? FusionRule.Memory : 0;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        Advance(input, ahead);
        RunningAverage average = _scene.Average;
        _kernels.Mixer.StoreInto(output);
        Shrink(_backward is null || ahead.IsEmpty ? average : _backward.Run(average, ahead), _kernels.Mixer);
    }

    public MeasuredNoise? DescribeNoise() => _started ? _sensor.Describe() : null;

    public void Dispose() => _space.Dispose();

    /// <summary>Measures the next frame and averages it in. False if it begins a scene.</summary>
    private bool Advance(Picture input, ReadOnlySpan<Picture> ahead)
    {
        RunningAverage average = _scene.Average;
        _sensor.Inspect(input, ahead);
        average.Take(input);
        bool follows = _settings.Temporal && _scene.Follow();
        if (follows)
        {
            _sensor.Meter.Measure(average.Now, average.Last, average.Aligner.Field);
        }
        else
        {
            BeginScene(average, ahead);
        }

        _noise.Update(average.Aligner.Quarter);
        average.Fuse();
        _started = true;
        return follows;
    }

    private void BeginScene(RunningAverage average, ReadOnlySpan<Picture> ahead)
    {
        // Live, the noise of the scene before is a better guess than one frame gives.
        if (!ahead.IsEmpty || !_sensor.Meter.IsSettled)
        {
            _sensor.Meter.MeasureStill(average.Now);
        }

        _scene.Begin(ahead.IsEmpty ? null : ahead[0]);
        if (!ahead.IsEmpty)
        {
            _sensor.Meter.Measure(average.Now, average.Last, average.Aligner.Field);
        }

        average.Restart();
    }

    private void Shrink(RunningAverage average, IRowSink output)
    {
        _noise.AllowForMirroring();
        for (int channel = _space.Channels - 1; channel >= 0; channel--)
        {
            _kernels.Shrinkage.Run(channel, average.Average(channel), average.PilotOf(channel), output);
        }
    }
}
