using VideoDenoise.Filters.Auto.Checking;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The filter that needs no tuning. It measures the noise, removes defects, and averages over time and space.
/// <code>
/// analyse ─▶ predict ─▶ detect ─▶ update, restore ─▶ (merge) ─▶ shrink
///               ▲                   │
///               └──── the past ─────┘
/// </code>
/// </summary>
internal sealed class AutoFilter : IFilter
{
    // After this many frames, an average no longer shows where it began.
    private const int Memory = 184;

    // The coming frames that stand in for the past that a scene's first frame lacks, as far as they fit in the second.
    private const int WarmUpFrames = 12;
    private const long WarmUpBytes = 16 << 20;

    private readonly Settings _settings;
    private readonly Workspace _space;
    private readonly Sensor _sensor;
    private readonly Analyser _frames;
    private readonly Schedule _schedule;
    private readonly Recursion _forward;
    private readonly Smoother? _smoother;
    private readonly HalvedColour? _colour;
    private readonly ResidualTest? _test;
    private readonly Action _analyseNext;
    private readonly Picture[] _coming;
    private int _comingCount;
    private bool _started, _hasPair;

    private AutoFilter(Settings settings, FilterContext context, Func<Workspace, Settings, Kernels> create)
    {
        _settings = settings;
        _space = new(context);
        Kernels kernels = create(_space, settings);
        _sensor = new(_space, settings, kernels);
        Workspace core = settings.HalvesColour(context.Format) ? _space.WithHalvedColour() : _space;
        Analyser NewAnalyser() => new(_space, core, kernels.Patches, settings.Search, _sensor);
        _frames = NewAnalyser();
        _schedule = new(_space, core, () => kernels.NewCore(core));
        _forward = new(core, _schedule, _sensor);
        _colour = core.IsHalved ? new(core, kernels.Colour, kernels.Mixer, _forward.Channels) : null;
        _test = context.Losses is { } log ? new(_space, _forward.Channels[0].Noise, settings.Strength, log) : null;
        _analyseNext = AnalyseNext;
        if (settings.Temporal && !context.IsLive)
        {
            WindowLength window = settings.Preset == Preset.Best ? WindowLength.For(settings.Window, _space, context) : default;
            if (window.Warning is { } warning)
            {
                context.Warn?.Invoke(warning);
            }

            _smoother = window.Frames == 0 ? null : new(_space, context, _schedule, _sensor, NewAnalyser()) { Window = window.Frames };

            // Four times the warm-up, for heavy tails and since repeats do not count.
            long warmUp = Math.Min(4 * WarmUpFrames, WarmUpBytes / context.Format.ByteCount);
            Lookahead = Math.Max(_smoother?.Window - 1 ?? (int)warmUp, NoiselessRule.Frames);
        }

        _coming = new Picture[Lookahead];
    }

    public static FilterDefinition Definition { get; } = new(
        "auto",
        "Measures the noise, repairs hot pixels and impulses, and averages along motion. Needs no tuning.",
        Settings.Parameters,
        (arguments, context) => Create(Settings.From(arguments), context, Kernels.Create))
    { TakesAnyLayout = true, TakesAnySamples = true, IsTemporal = true };

    public int Lookahead { get; }

    public int Lookbehind => _settings.Temporal ? Memory : 0;

    /// <summary>The chain that is this filter alone, at a preset.</summary>
    public static string ChainOf(Preset preset) => $"{Definition.Name}:preset={preset}".ToLowerInvariant();

    public static IFilter Create(Settings settings, FilterContext context, Func<Workspace, Settings, Kernels> kernels)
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

        // It has been analysed already, if it was seen coming.
        if (_comingCount == 0)
        {
            Analyse(input, ahead);
        }

        bool isWarmedUp = Predict(input, ahead);
        Mask mask = _frames.Now.Mask;
        Output clean = _sensor.Writer(output) with { Test = _test };
        clean = _colour?.For(_frames.Now, clean) ?? clean;
        _comingCount = Math.Min(ahead.Length, _coming.Length);
        ahead[.._comingCount].CopyTo(_coming);
        if (isWarmedUp)
        {
            _frames.ForgetMotion();
        }

        if (_smoother is null || (!_started && ahead.IsEmpty))
        {
            _forward.Filter(clean, _analyseNext);
        }
        else
        {
            _smoother.Filter(_forward, input, ahead, clean, _analyseNext);
        }

        if (isWarmedUp)
        {
            _forward.TurnRound();
        }

        TestResidual();
        clean.Sink.Finish();
        mask.Restore(input, output);
        _started = true;
    }

    public MeasuredNoise? DescribeNoise() => _started ? _sensor.Describe() : null;

    public void Dispose()
    {
        _schedule.Dispose();
        _space.Dispose();
    }

    private void Analyse(Picture input, ReadOnlySpan<Picture> ahead)
    {
        if (!_settings.Temporal)
        {
            _frames.Forget();
        }

        _frames.Take(input, ahead);
    }

    private void TestResidual()
    {
        if (_test is not null)
        {
            _schedule.EachTile(_test, static (test, kernels, channel, in tile) => (channel == 0 ? kernels : null)?.MatchResidual(tile, test));
            _test.Conclude();
        }
    }

    private void Measure() => _frames.Measure(_forward.Motion, _forward.Motion.TypicalCost());

    /// <summary>What no output of this frame waits for: the measure of its noise, and all of the next one's analysis.</summary>
    private void AnalyseNext()
    {
        if (_hasPair)
        {
            Measure();
        }

        if (_comingCount > 0)
        {
            Analyse(_coming[0], _coming.AsSpan(1, _comingCount - 1));
        }
    }

    /// <summary>True if the past was made from the coming frames, in reverse.</summary>
    private bool Predict(Picture input, ReadOnlySpan<Picture> ahead)
    {
        _hasPair = _frames.Searched is not null;
        _forward.Predict(_frames.Now, _frames.Searched);
        if (_hasPair)
        {
            return false;
        }

        _smoother?.DropPredictions();

        // With nothing to come, the noise of the scene before is a better guess than one frame gives.
        if (!ahead.IsEmpty || !_sensor.Meter.IsSettled)
        {
            _sensor.Meter.MeasureStill(_frames.Now.Channels);
        }

        if (!ahead.IsEmpty)
        {
            WarmUp(input, ahead);
        }

        // The backward recursion has those frames, and they must not count twice.
        if (ahead.IsEmpty || _smoother is not null)
        {
            _forward.DropPast(_frames.Now);
        }

        return !ahead.IsEmpty;
    }

    private void WarmUp(Picture input, ReadOnlySpan<Picture> ahead)
    {
        _frames.MeasureWith(ahead[0]);
        _frames.Forget();

        // Heavy tails take more frames to average out.
        float wanted = WarmUpFrames * (_smoother is null ? _sensor.Meter.Profiles[0].Tails : 1);
        for (int i = Math.Min(ahead.Length, (int)wanted); i >= 0; i--)
        {
            _frames.Read(i == 0 ? input : ahead[i - 1]);
            _forward.Predict(_frames.Now, _frames.Searched);
            if (_frames.Searched is not null)
            {
                Measure();
            }

            if (i > 0)
            {
                _forward.Update();
            }
        }
    }
}
