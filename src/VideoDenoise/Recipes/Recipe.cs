using System.Drawing;
using VideoDenoise.Filters.Calibrating;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Depths;
using VideoDenoise.Filters.Regions;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Formats.Fits;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Pipeline;
using VideoDenoise.Showing;

namespace VideoDenoise.Recipes;

/// <summary>All that is done to a frame between its source and its sink. <see cref="Build"/> has the order.</summary>
internal sealed record Recipe(FilterChain Filters)
{
    public CalibrationClip? Dark { get; init; }

    public CalibrationClip? Flat { get; init; }

    public IReadOnlyList<Rectangle> Keep { get; init; } = [];

    public OutputDepth Depth { get; init; }

    /// <summary>The part of the frame to go on with. <see cref="Keep"/> and the calibration are of the whole.</summary>
    public Rectangle? Region { get; init; }

    public Presentation Shown { get; init; } = Presentation.None;

    /// <summary>The files that the calibration came from.</summary>
    public IEnumerable<string> Files => Clips.SelectMany(clip => clip.Files);

    public KeptRegions? Kept { get; private init; }

    private IEnumerable<CalibrationClip> Clips => new[] { Dark, Flat }.OfType<CalibrationClip>();

    private Crop? Crop { get; init; }

    // One for each channel that has its own dark or flat frames.
    private Correction[] Corrections { get; init; } = [];

    private Correction? Correction => Corrections is [var first, ..] ? first : null;

    /// <summary>Reads the dark and flat clips, where they are named, for an input's channels and series.</summary>
    public Recipe WithCalibration(
        string? dark, string? flat, Action<string> warn, CancellationToken cancellation, int channels = 1,
        long? series = null) =>
        this with
        {
            Dark = CalibrationClip.Read("dark", dark, warn, cancellation, channels, series),
            Flat = CalibrationClip.Read("flat", flat, warn, cancellation, channels, series),
        };

    /// <summary>
    /// Checks it against a clip, and works out the calibration and the kept regions. Do so before
    /// <see cref="Build"/>, and again after changing either.
    /// </summary>
    /// <param name="format">The source's frames.</param>
    /// <param name="owner">What messages call them, such as a name in quotes.</param>
    /// <param name="warn">Takes one line for each doubt about the calibration.</param>
    public Recipe FittedTo(FrameFormat format, string owner, Action<string> warn)
    {
        foreach (CalibrationClip clip in Clips)
        {
            clip.Require(format, owner);
        }

        if (Depth == OutputDepth.Sixteen)
        {
            format.RequireUInt16("--depth 16", "Give --depth float.");
        }

        KeptRegions kept = new(Keep, format);
        Crop? crop = Region is { } region ? new(region, format) : null;
        Correction[] corrections =
        [
            .. Enumerable.Range(0, Clips.Select(clip => clip.Channels.Count).DefaultIfEmpty().Max())
                .Select(channel => Correction.From(Dark?.Of(channel), Flat?.Of(channel), kept, warn))
                .Select(correction => crop is null ? correction : correction.Within(crop)),
        ];
        kept = crop is null ? kept : new(crop.Within(Keep), crop.OutputFormat);
        return this with
        {
            Crop = crop,
            Kept = kept.IsEmpty ? null : kept,
            Corrections = corrections,
        };
    }

    /// <summary>A fitted recipe, for one of the source's layers.</summary>
    public Recipe ForLayer(int layer) =>
        Corrections.Length > 1 ? this with { Corrections = [Corrections[layer % Corrections.Length]] } : this;

    /// <summary>The same filters on the same kind of samples, for frames of any size.</summary>
    public Recipe Bare() => new(Filters) { Depth = Depth, Shown = new() { Look = Shown.Look } };

    /// <summary>A source's description, for the part of its frames that the filters are given.</summary>
    public ClipInfo Cropped(ClipInfo clip) => Crop is null
        ? clip
        : FitsCrop.Describe(clip, Crop.Region.X, Crop.Region.Y) with { Format = Crop.OutputFormat };

    /// <summary>What an output records of it.</summary>
    public Processing Describe() => new(Processing.OurVersion,
    [
        ("filter", Filters.Text),
        .. Clips.Select(clip => (clip.Kind, clip.FileName)),
        .. Keep.Select(region => ("keep", KeptRegions.Describe(region))),
        .. new[] { Depth.ToText() }.OfType<string>().Select(depth => ("depth", depth)),
        .. new[] { Region }.OfType<Rectangle>().Select(region => ("crop", KeptRegions.Describe(region))),
        .. Shown.Settings(),
    ]);

    /// <summary><paramref name="watch"/> is shown each frame just before the filters, and just after them.</summary>
    public ChainRunner Build(FilterContext context, FramePool pool, Action<Picture, Frame>? watch = null)
    {
        using StageList stages = new(context with { Dark = Correction?.Findings }, pool);
        if (Crop is not null)
        {
            stages.Add(Crop);
            stages.Context = stages.Context with { Recorded = stages.Format };
        }

        FilterContext recorded = stages.Context;
        Bookmark? raw = Shown.SideBySide ? stages.Mark() : null;
        Bookmark? untouched = Kept is null ? null : stages.Mark();

        // For a deeper output, samples become floats as soon as no filter that follows needs whole numbers.
        bool isDeeper = Shown.Look is not null || IsDeeperThan(context.Format);
        (FilterChain whole, FilterChain fractional) = isDeeper ? Filters.SplitAtFloats() : (Filters, FilterChain.None);
        if (Correction is not null)
        {
            FrameFormat target = isDeeper && whole.IsEmpty ? stages.Format.AsFloat() : stages.Format;
            stages.Add(new Calibrator(Correction, stages.Context, target));
        }

        if (Kept is not null)
        {
            stages.Edit(frame => Kept.Hide(frame.Picture));
        }

        Bookmark? unfiltered = watch is null ? null : stages.Mark();
        stages.Add(whole.Build(stages.Context));
        if (!fractional.IsEmpty)
        {
            Widen(stages);
            stages.Add(fractional.Build(stages.Context));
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
