namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The filter that needs no tuning. It measures the noise, removes defects, and averages over time and space.
/// </summary>
internal sealed class AutoFilter : IFilter
{
    private readonly Settings _settings;
    private readonly Workspace _space;
    private readonly NoiseMeter _meter;
    private readonly BlockNoise _noise;
    private readonly Kernels _kernels;
    private readonly HotPixels? _hotPixels;
    private readonly Impulses? _impulses;
    private readonly Track _track;
    private readonly CutDetector _cuts;
    private readonly BackwardPass? _backward;
    private readonly Pilot[] _pilot;
    private bool _started;

    public AutoFilter(Settings settings, FilterContext context, Func<Workspace, Settings, BlockNoise, Kernels> kernels)
    {
        (_settings, _space) = (settings, new(context));
        _meter = new(_space);
        _noise = new(_space, _meter.Profiles, settings.Strength);
        _kernels = kernels(_space, settings, _noise);
        Surface[] spare = _space.NewFrame();
        _pilot = [.. spare.Zip(_space.NewBlockMaps(), (pixels, sums) => new Pilot(pixels, sums))];
        _hotPixels = settings.HotPixels ? new(_space) : null;
        _impulses = settings.Impulses ? new(_space, settings.Looks, _kernels, _meter.Profiles, spare) : null;
        _track = new(_space, settings, _kernels, _meter.Profiles, _impulses);
        _cuts = new(_track.Aligner.Coarse);
        _backward = settings.Backward > 0 ? new(_space, settings, _kernels, _noise, _impulses, _hotPixels) : null;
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

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        if (!_settings.Temporal)
        {
            _meter.Forget();
            _impulses?.Forget();
        }

        _hotPixels?.Find(input, ahead);
        Picture repaired = _hotPixels?.Repair(input, output) ?? input;
        _track.Take(repaired);
        if (!Follow())
        {
            StartScene(ahead, spare: output);
        }

        _noise.Update(_track.Aligner.Quarter);
        _track.Fuse(_pilot);
        Estimate[] fused = _backward is not null && !ahead.IsEmpty
            ? _backward.Run(_track, ahead, spare: output, _pilot)
            : _track.Average;
        _noise.AllowForMirroring();
        _kernels.Mixer.StoreInto(output, _track.SpentPast());
        for (int channel = fused.Length - 1; channel >= 0; channel--)
        {
            _kernels.Shrinkage.Run(channel, fused[channel], _pilot[channel], _kernels.Mixer);
        }

        _started = true;
    }

    public MeasuredNoise? DescribeNoise() =>
        _started
            ? NoiseDescription.Of(_space.Format.Layout, _meter.Profiles, _impulses?.Share ?? 0, _hotPixels?.Count ?? 0)
            : null;

    public void Dispose() => _space.Dispose();

    /// <summary>Aligns the past with the newest frame, unless there is none of use.</summary>
    private bool Follow()
    {
        if (!_started || !_settings.Temporal)
        {
            return false;
        }

        _track.Search();
        if (_cuts.IsCut())
        {
            return false;
        }

        _track.Align();
        _meter.Measure(_track.Now, _track.Last, _track.Aligner.Field);
        return true;
    }

    private void StartScene(ReadOnlySpan<Picture> ahead, Picture spare)
    {
        // Live, the noise of the scene before is a better guess than one frame gives.
        if (!ahead.IsEmpty || !_meter.IsSettled)
        {
            _meter.MeasureStill(_track.Now);
        }

        _cuts.Forget();
        if (!ahead.IsEmpty)
        {
            _track.CompareWith(_hotPixels?.Repair(ahead[0], spare) ?? ahead[0]);
            _meter.Measure(_track.Now, _track.Last, _track.Aligner.Field);
            _cuts.IsCut();
        }

        _track.Restart();
    }
}
