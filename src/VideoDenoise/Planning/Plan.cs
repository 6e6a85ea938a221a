using System.Drawing;
using VideoDenoise.Filters.Adapters;
using VideoDenoise.Filters.Calibrating;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Depths;
using VideoDenoise.Filters.Regions;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Fits;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Pipeline;
using VideoDenoise.Showing;

namespace VideoDenoise.Planning;

/// <summary>
/// All that is done to one clip's frames between its source and its sink, with nothing left open.
/// <see cref="Build"/> has the order.
/// </summary>
internal sealed record Plan
{
    private Plan(PlanRequest request, CalibrationClips calibration)
    {
        (Request, Calibration) = (request, calibration);
        Filters = new(Settings.Filter);
        Depth = OutputDepths.Parse(Settings.Depth);
        FrameFormat format = request.Clip.Format;
        foreach (CalibrationClip clip in calibration.All)
        {
            clip.Require(format, request.Name);
        }

        if (Depth == OutputDepth.Sixteen)
        {
            format.RequireUInt16("--depth 16", "Give --depth float.");
        }

        if (Settings.Invalid.Count > 0)
        {
            Invalid = new(Settings.Invalid, format, request.Name);
            calibration.Discard(Invalid);
        }

        Settings.Mosaic?.Require(format, request.Name);
        KeptRegions kept = new(Settings.Keep, format, Settings.Mosaic);
        Crop = Settings.Crop is { } region ? new(region, format) : null;
        Mosaic = Crop is not null && Settings.Mosaic is { Bayer: { } pattern } mosaic
            ? mosaic with { Bayer = Crop.Within(pattern) }
            : Settings.Mosaic;
        Corrections = [.. calibration.Corrections(kept, Mosaic, request.Warn)
            .Select(whole => Crop is null ? whole : whole.Within(Crop))];
        kept = Crop is null ? kept : new(Crop.Within(Settings.Keep), Crop.OutputFormat, Mosaic);
        Kept = kept.IsEmpty ? null : kept;
        Rounding = FloatRounding.Of(format, request.Name, Invalid, request.Warn);
        if (calibration.Dark is { } dark)
        {
            Rounding?.Check(dark);
        }
    }

    /// <summary>Nothing else depends on them, so a copy of the plan may have others.</summary>
    public FilterChain Filters { get; init; }

    public CalibrationClips Calibration { get; }

    public KeptRegions? Kept { get; private init; }

    public Presentation Shown { get; private init; } = Presentation.None;

    /// <summary>Whether the stages are the caller's own, and not those of <see cref="Filters"/>.</summary>
    public bool HasOwnStages => Settings.BuildStages is not null;

    /// <summary>The source's description, for the part of its frames that the filters are given.</summary>
    public ClipInfo Cropped => Crop is null
        ? Request.Clip
        : FitsCrop.Describe(Request.Clip, Crop.Region) with { Format = Crop.OutputFormat };

    /// <summary>Where that part lies.</summary>
    public Rectangle Area => Crop?.Region ?? new(0, 0, Request.Clip.Format.Width, Request.Clip.Format.Height);

    /// <summary>What an output is told of the frames. Their format is that of the chain's last stage.</summary>
    public ClipInfo Output => Shown.Describe(Depth.Describe(Cropped)).After(Describe(Shown.Settings()));

    /// <summary>The same for what the filters removed.</summary>
    public ClipInfo Residual => Cropped.After(Describe([("residual", "")]));

    private PlanRequest Request { get; }

    private ProcessingSettings Settings => Request.Settings;

    private OutputDepth Depth { get; init; }

    private InvalidSamples? Invalid { get; }

    private FloatRounding? Rounding { get; }

    private Crop? Crop { get; init; }

    /// <summary>Of the cropped frame.</summary>
    private MosaicPattern? Mosaic { get; }

    private Correction[] Corrections { get; init; }

    private Correction? Correction => Corrections is [var first, ..] ? first : null;

    /// <summary>Checks the settings against the clip, reads the calibration, and makes every automatic choice.</summary>
    public static Plan Make(PlanRequest request, params ReadOnlySpan<CancellationToken> cancellations)
    {
        using var any = CancellationTokenSource.CreateLinkedTokenSource([.. cancellations, default]);
        Plan plan = new(request, request.Calibration ?? CalibrationClips.Read(
            request.Settings, request.Warn, any.Token, request.Clip, request.Reading));
        if (request.Show.ChangesTone && plan.Depth == OutputDepth.Float)
        {
            throw new UsageException("--depth float keeps the input's units, which --levels, --gamma and "
                + "--white-balance give up. Give --depth 16, or leave it out for 8 bits.");
        }

        LightSamples? light = null;
        try
        {
            return plan with
            {
                Shown = Presentation.Of(request.Show, request.Clip, () => light = plan.Sample(any.Token), request.Warn),
            };
        }
        finally
        {
            light?.Dispose();
        }
    }

    /// <summary>The same with other dark frames, or none.</summary>
    public Plan WithDark(CalibrationClip? dark, Action<string> warn) =>
        new(Request with { Warn = warn }, Calibration with { Dark = dark }) { Filters = Filters, Shown = Shown };

    /// <summary>For one of the source's layers.</summary>
    public Plan ForLayer(int layer) =>
        Corrections.Length > 1 ? this with { Corrections = [Corrections[layer % Corrections.Length]] } : this;

    /// <summary>The same for frames that are cropped already.</summary>
    public Plan AfterCrop() => this with { Crop = null };

    /// <summary>The same filters on the same kind of samples, for frames of any size.</summary>
    public Plan Bare() => this with { Crop = null, Kept = null, Corrections = [], Shown = new() { Look = Shown.Look } };

    /// <summary><paramref name="watch"/> is shown each frame just before the filters, and just after them.</summary>
    public ChainRunner Build(FilterContext context, FramePool pool, Action<Picture, Frame>? watch = null)
    {
        if (Settings.BuildStages is { } build)
        {
            return new(build(context), pool);
        }

        context = context with
        {
            Dark = Correction?.Findings,
            Shading = Correction?.Gain is { } gain ? new(gain.Picture) : null,
            InvalidValues = Invalid?.Values ?? [],
            Kept = Kept?.Regions ?? [],
        };
        using StageList stages = new(context, pool);
        if (Crop is not null)
        {
            stages.Add(Crop);
            stages.Context = stages.Context with { Recorded = stages.Format };
        }

        if (Rounding is not null && (!Filters.IsEmpty || Depth == OutputDepth.Float))
        {
            stages.Edit(frame => Rounding.Check(frame.Picture));
        }

        FilterContext recorded = stages.Context;
        FrameTap? raw = Shown.SideBySide ? stages.Tap() : null;
        FrameTap? untouched = Kept is null ? null : stages.Tap();

        // For a deeper output, samples become floats as soon as no filter that follows needs whole numbers.
        bool isDeeper = Shown.Look is not null || IsDeeperThan(context.Format);
        (FilterChain whole, FilterChain fractional) = isDeeper ? Filters.SplitAtFloats() : (Filters, FilterChain.None);
        if (Correction is not null)
        {
            FrameFormat target = isDeeper && whole.IsEmpty ? stages.Format.AsFloat() : stages.Format;
            AddSparingInvalid(stages, new Calibrator(Correction, stages.Context, target));
        }

        if (Kept is not null)
        {
            stages.Edit(frame => Kept.Hide(frame.Picture));
        }

        FrameTap? unfiltered = watch is null ? null : stages.Tap();
        Filter(stages, whole);
        if (!fractional.IsEmpty)
        {
            Widen(stages);
            Filter(stages, fractional);
        }

        if (watch is not null)
        {
            stages.Edit(unfiltered!, watch);
        }

        if (Kept is not null)
        {
            stages.Edit(untouched!, (original, frame) => Kept.Restore(original, frame.Picture));
        }

        // Here a frame has its full precision, in the source's units. What changes it for showing goes next.
        Finish(stages, recorded.Format);
        if (raw is not null)
        {
            using StageList rawStages = new(recorded, pool);
            Finish(rawStages, recorded.Format);
            stages.Add(new SideBySide(raw, rawStages.Format, rawStages.ToRunner(), pool));
        }

        if (Shown.Stamp is { } stamp)
        {
            stages.Edit(stamp.For(stages.Format));
        }

        return stages.ToRunner();
    }

    /// <inheritdoc cref="ChainRunner.Lookbehind"/>
    public int Lookbehind(FilterContext context)
    {
        if (!Filters.IsTemporal)
        {
            return 0;
        }

        using FramePool pool = new(context.Format);
        using ChainRunner chain = Build(context, pool);
        return chain.Lookbehind;
    }

    // What an output records of it.
    private Processing Describe(IEnumerable<(string, string)> last) => new(Processing.OurVersion,
    [
        ("filter", Filters.Text),
        .. new[] { Settings.Interleave }.OfType<int>().Select(period => ("interleave", $"{period}")),
        .. new[] { Settings.Mosaic }.OfType<MosaicPattern>().Select(mosaic => ("mosaic", $"{mosaic}")),
        .. Calibration.All.Select(clip => (clip.Kind, clip.FileName)),
        .. Settings.Keep.Select(region => ("keep", KeptRegions.Describe(region))),
        .. Settings.Invalid.Select(value => ("invalid", InvalidSamples.Describe(value))),
        .. new[] { Depth.ToText() }.OfType<string>().Select(depth => ("depth", depth)),
        .. new[] { Settings.Crop }.OfType<Rectangle>().Select(region => ("crop", KeptRegions.Describe(region))),
        .. last,
    ])
    { InputMark = Request.InputMark };

    // The light of the whole clip, cropped and calibrated, from a second opening of the source.
    private LightSamples Sample(CancellationToken cancellation)
    {
        SourceRequest source = Request.Reopening ?? throw new UsageException(
            $"{Request.Name} can be read only once, and auto must see the whole clip first. "
                + "Give figures, as --levels LOW:HIGH and --white-balance R:G:B, or a file.");
        using StripeWorkers workers = new(Request.Threads);
        using FramePool pool = new(Request.Clip.Format);
        Plan unfiltered = this with { Filters = FilterChain.None, Depth = OutputDepth.AsInput };
        using ChainRunner prepare = unfiltered.Build(new(pool.Format, workers), pool);
        return new ClipSampler(source, prepare, pool, cancellation).Measure();
    }

    private void Filter(StageList stages, FilterChain chain)
    {
        if (Settings.Interleave is not (> 1 and int period) || !chain.IsTemporal)
        {
            Array.ForEach(chain.Build(stages.Context, Mosaic), step => AddSparingInvalid(stages, step));
            return;
        }

        foreach (InterleaveAdapter step in InterleaveAdapter.Around(stages.Context, period, phase => chain.Build(phase, Mosaic)))
        {
            stages.Observe(frame => step.Expect(frame.Index));
            AddSparingInvalid(stages, step);
        }
    }

    // After each step, so that the next one still finds them.
    private void AddSparingInvalid(StageList stages, IFilter step)
    {
        FrameTap? before = Invalid is null ? null : stages.Tap();
        stages.Add(step);
        if (stages.Context.Losses is { } losses)
        {
            stages.Observe(frame => losses.Close(frame.Index));
        }

        if (Invalid is not null)
        {
            stages.Edit(before!, (original, frame) => Invalid.Restore(original, frame.Picture));
        }
    }

    private bool IsDeeperThan(FrameFormat source) =>
        Depth == OutputDepth.Float || (Depth == OutputDepth.Sixteen && source.BitDepth < 16);

    private void Finish(StageList stages, FrameFormat source)
    {
        if (Shown.Look is { } look)
        {
            stages.Add(new Toner(source, look, Depth == OutputDepth.Sixteen ? 16 : 8, stages.Context.Workers));
        }
        else if (IsDeeperThan(source))
        {
            Deepen(stages, source);
        }

        if (Shown.Turn != default)
        {
            stages.Add(new Turning(new(Shown.Turn), stages.Format));
        }
    }

    private static void Widen(StageList stages)
    {
        if (stages.Format.SampleType != SampleType.Float)
        {
            stages.Add(DepthConverter.To(stages.Format.AsFloat(), stages.Context.Workers));
        }
    }

    private void Deepen(StageList stages, FrameFormat source)
    {
        FrameFormat recorded = stages.Format with { SampleType = source.SampleType, BitDepth = source.BitDepth };
        if (Depth == OutputDepth.Sixteen)
        {
            stages.Add(DepthConverter.ToSixteenBits(recorded, stages.Context.Workers));
        }
        else if (recorded.Layout == Layout.Yuv)
        {
            stages.Add(DepthConverter.ToSixteenBits(recorded, stages.Context.Workers));
            stages.Add(new FloatRgb(recorded, stages.Context.Workers));
        }
        else
        {
            Widen(stages);
        }
    }
}
