using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Spectral;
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
    private readonly LongWindow? _window;
    private readonly Queue<NoiselessMask> _masks = [];
    private bool _started;

    private AutoFilter(Settings settings, FilterContext context, Func<Workspace, Settings, BlockNoise, Kernels> kernels)
    {
        _settings = settings;
        _space = new(context);
        NoiseMeter meter = new(_space, settings.Pattern);
        _noise = new(_space, meter.Profiles, settings.Strength);
        _kernels = kernels(_space, settings, _noise);
        _sensor = new(_space, settings, _kernels, meter);
        _scene = new(new(_space, settings, _kernels, _sensor, _noise));
        _window = settings.HasWindow ? new(_space, context, settings.Window, _kernels.Boxes, _kernels.Sheets) : null;
    }

    public static FilterDefinition Definition { get; } = new(
        "auto",
        "Measures the noise, repairs hot pixels and impulses, and averages along motion. Needs no tuning.",
        Settings.Parameters,
        (arguments, context) => Create(Settings.From(arguments), context, Kernels.Create))
    { TakesAnyLayout = true, TakesAnySamples = true, IsTemporal = true };

    /// <summary>
    /// A scene's first frame looks at the second, since two measure noise far better than one, and at a few more to
    /// find what has no noise.
    /// </summary>
    public int Lookahead => _settings.Temporal ? Math.Max(_window?.Lookahead ?? 0, NoiselessRule.Frames - 1) : 0;

    public int Lookbehind => (_settings.Temporal ? FusionRule.Memory : 0) + (_window?.Length ?? 0);

    public static IFilter Create(
        Settings settings, FilterContext context, Func<Workspace, Settings, BlockNoise, Kernels> kernels)
    {
        AutoFilter filter = new(settings, context, kernels);
        return settings.Temporal ? new RepeatSkipper(filter, context.Format) : filter;
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        if (!_space.Units.Choose(input))
        {
            input.CopyTo(output);
            return;
        }

        if (_window is not null && _window.Takes(ahead))
        {
            Fill(_window, input, ahead);
            _window.Finish(_sensor.Writer(input, output));
            _masks.Dequeue().Restore(input, output);
            return;
        }

        Advance(input, ahead);
        Shrink(_scene.Average, _sensor.Writer(input, output));
        _sensor.Mask.Restore(input, output);
    }

    public MeasuredNoise? DescribeNoise() => _started ? _sensor.Describe() : null;

    public void Dispose()
    {
        _window?.Dispose();
        _space.Dispose();
    }

    /// <summary>Runs the average on ahead of the frame that is due, as far as the window reaches.</summary>
    private void Fill(LongWindow window, Picture input, ReadOnlySpan<Picture> ahead)
    {
        RunningAverage average = _scene.Average;
        for (int next = window.Count; next < window.Length && next <= ahead.Length; next++)
        {
            bool follows = Advance(next == 0 ? input : ahead[next - 1], ahead[next..]);
            Shrink(average, window.Add(average.Now, follows ? average.Aligner.Refined : null, _noise));
            _masks.Enqueue(_sensor.Mask);
        }
    }

    /// <summary>Measures the next frame and averages it in. False if it begins a scene.</summary>
    private bool Advance(Picture input, ReadOnlySpan<Picture> ahead)
    {
        RunningAverage average = _scene.Average;
        average.Take(input, ahead);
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
