using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Spectral;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The filter that needs no tuning. It measures the noise, removes defects, and averages over time and space.
/// </summary>
internal sealed class AutoFilter : IFilter
{
    private const long RunUpBytes = 16 << 20;

    private readonly Settings _settings;
    private readonly Workspace _space;
    private readonly Kernels _kernels;
    private readonly BlockNoise _noise;
    private readonly Sensor _sensor;
    private readonly Scene _scene;
    private readonly PointKeeper _points;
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
        _scene = new(settings, new(_space, settings, _kernels, _sensor, _noise), meter);
        _points = new(_space, _noise);
        _window = settings.HasWindow ? new(_space, context, settings.Window, _kernels.Boxes, _kernels.Sheets) : null;
    }

    public static FilterDefinition Definition { get; } = new(
        "auto",
        "Measures the noise, repairs hot pixels and impulses, and averages along motion. Needs no tuning.",
        Settings.Parameters,
        (arguments, context) => Create(Settings.From(arguments), context, Kernels.Create))
    { TakesAnyLayout = true, TakesAnySamples = true, IsTemporal = true };

    /// <summary>
    /// A scene's first frame looks at the coming ones to measure noise, to find what has none, and for its run-up. That
    /// is four times as long, since repeats do not count, but shortened where frames are large.
    /// </summary>
    public int Lookahead
    {
        get
        {
            long runUp = Math.Min(4 * _settings.RunUp(worth: 1), RunUpBytes / _space.Format.ByteCount);
            return _settings.Temporal ? Math.Max(_window?.Lookahead ?? (int)runUp, NoiselessRule.Frames - 1) : 0;
        }
    }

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

        _started = true;
        if (_window is not null && _window.Takes(ahead))
        {
            Fill(_window, input, ahead);
            _window.Finish(_sensor.Writer(input, output));
            _masks.Dequeue().Restore(input, output);
            return;
        }

        _scene.Advance(input, ahead);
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
            bool follows = _scene.Advance(next == 0 ? input : ahead[next - 1], ahead[next..]);
            Shrink(average, window.Add(average.Now, average.Flicker, follows ? average.Aligner.Refined : null, _noise));
            _masks.Enqueue(_sensor.Mask);
        }
    }

    private void Shrink(RunningAverage average, IRowSink output)
    {
        _noise.AllowForMirroring();
        for (int channel = _space.Channels - 1; channel > 0; channel--)
        {
            Shrink(average, channel, output);
        }

        // Points are the subject of calm footage and of particles. Ordinary video is spared the pass.
        if (average.Aligner.Calm > 0 || _sensor.Meter.Profiles[0].Doubt > 0)
        {
            Shrink(average, 0, _points.Await(average.Average(0), output));
            _points.Finish();
        }
        else
        {
            Shrink(average, 0, output);
        }
    }

    private void Shrink(RunningAverage average, int channel, IRowSink output) =>
        _kernels.Channels[channel].Shrinkage.Run(channel, average.Average(channel), average.PilotOf(channel), output);
}
