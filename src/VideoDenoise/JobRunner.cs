using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;
using VideoDenoise.Recipes;
using VideoDenoise.Reports;
using VideoDenoise.Showing;
using VideoDenoise.Timing;

namespace VideoDenoise;

/// <summary>Opens what a <see cref="DenoiseJob"/> names, runs the pipeline, and puts the outputs in place.</summary>
internal static class JobRunner
{
    /// <summary>
    /// <paramref name="stop"/> ends the job early and keeps what was done. <paramref name="abort"/> keeps nothing and
    /// throws, as does a stop before the first frame.
    /// </summary>
    public static RunSummary Run(
        DenoiseJob job, Action<DenoiseProgress>? onProgress, CancellationToken stop, CancellationToken abort)
    {
        Check(job);
        Recipe recipe = RecipeOf(job);
        SourceRequest request = new(job.Input, job.Warn) { Start = job.Start, Series = job.Series, TakesLayers = true };
        using IFrameSource source = Opening.Clip(request, stop, abort);
        recipe = Calibrated(recipe, job, source.Info, stop, abort);
        recipe = recipe.FittedTo(source.Info.Format, $"'{Passwords.Hide(job.Input)}'", job.Warn);
        recipe = JobShowing.Add(recipe, job, source, request, stop, abort);
        PartRecord? part = JobPart.Plan(job, recipe, source, abort);
        ClipInfo clip = source.Info with { FrameCount = part?.Frames ?? ExpectedFrames(job, source.Info.FrameCount) };
        string[] inputs = [.. source.Files, .. recipe.Files, .. job.OtherInputs];

        using RunFiles files = new(job.TimingsPath, job.ReportPath, new(job.Overwrite, inputs), clip.TimeBase);
        using StripeWorkers workers = new(job.Threads);
        using FramePool pool = new(clip.Format);
        FilterContext context = clip.ToContext(workers);
        FrameRange range = JobPart.RangeOf(job, part);
        range = range with { Lead = range.Start == 0 ? 0 : Math.Min(recipe.Lookbehind(context), range.Start) };
        source.Seek(range.FirstRead);

        ProgressTeller progress = new(files.Log, clip, onProgress);
        FilterContext told = context with
        {
            FirstFrame = range.FirstRead,
            Warn = job.Warn,
            Filling = share =>
            {
                abort.ThrowIfCancellationRequested();
                progress.TellFilled(share);
            },
        };
        ClipInfo cropped = recipe.Cropped(clip);
        using RemovalWatch removal = new(recipe, range, ResidualRequest(job, cropped, part, recipe, inputs), abort);
        List<MeasuredNoise?> noise = [];
        ChainRunner NewChain(int layer) => job.BuildStages is null
            ? recipe.ForLayer(layer).Build(told, pool, removal.BeginLayer(layer, cropped.Format))
            : new(job.BuildStages(told), pool);
        using LayerRunner layers = new(source, files.Log, NewChain)
        {
            LayerDone = chain => noise.Add(chain.DescribeNoise()),
            Finishing = () => job.Warn("The other channels and slices are being brought as far. Stop again to give up."),
        };
        ClipInfo written = JobPart.Describe(recipe.Shown.Describe(cropped).After(recipe.Describe()), part);
        using IFrameSink? sink = CreateSink(job, written, layers.OutputFormat, inputs);

        FrameLog log = files.Log;
        bool warmsUp = job.BuildStages is null && clip.FrameCount != 1;
        FilePipeline Pipeline(ChainRunner chain, long? count) => new(source, chain, sink, pool, log)
        {
            Range = range with { Count = count },
            Prepare = warmsUp && log.Frames == 0 ? () => WarmUp.Briefly(recipe, context) : null,
            Filling = progress.TellWhenDue,
            FrameDone = () => progress.TellWhenDue(),
        };
        long frames = layers.Run(sink, range.Count, Pipeline, stop, abort);
        bool interrupted = stop.IsCancellationRequested;
        if (frames == 0)
        {
            stop.ThrowIfCancellationRequested();
            throw NoFrames(job, source);
        }

        progress.Tell();
        abort.ThrowIfCancellationRequested();
        JobPart.Require(part, frames, job, source);
        if (interrupted)
        {
            job.BeforeKeepingLess?.Invoke();
        }

        sink?.Complete();
        removal.Complete();
        RunSummary summary = new(job.Input, job.Output, job.Filter, context, log, progress.Elapsed)
        {
            Flush = progress.Elapsed - progress.LastTold,
            Frames = frames,
            Axes = clip.Axes,
            Noise = noise[0],
            LayerNoise = noise,
            Removed = removal.Describe(),
            Damage = interrupted ? null : layers.Damage,
            Interrupted = interrupted,
        };
        if (RemovalText.Warning(summary) is { } warning)
        {
            job.Warn(warning);
        }

        files.Complete(summary);
        return summary;
    }

    private static void Check(DenoiseJob job)
    {
        ThreadCount.Checked(job.Threads);
        if (job.Start < 0 || job.Frames < 1)
        {
            throw new UsageException("The range of frames is empty. Start at 0 or later, and take at least one frame.");
        }

        if (job.Series < 0)
        {
            throw new UsageException($"There is no series {job.Series}. The first is 0.");
        }

        RunFiles.CheckDistinct(job.Output, job.ResidualPath, job.TimingsPath, job.ReportPath);
    }

    private static Recipe RecipeOf(DenoiseJob job) => new(new FilterChain(job.Filter))
    {
        Keep = job.Keep,
        Region = job.Crop,
        Depth = OutputDepths.Parse(job.Depth),
    };

    private static Recipe Calibrated(
        Recipe recipe, DenoiseJob job, ClipInfo clip, CancellationToken stop, CancellationToken abort)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, abort);
        return recipe.WithCalibration(job.Dark, job.Flat, job.Warn, either.Token, clip.Axes.Channels, job.Series);
    }

    private static long? ExpectedFrames(DenoiseJob job, long? inClip) =>
        inClip is { } count ? Math.Clamp(count - job.Start, 0, job.Frames ?? long.MaxValue) : job.Frames;

    private static IFrameSink? CreateSink(DenoiseJob job, ClipInfo clip, FrameFormat format, string[] inputs)
    {
        if (job.Output is null)
        {
            return null;
        }

        SinkRequest request = new(job.Output, clip with { Format = format }, job.Warn)
        {
            Overwrite = job.Overwrite,
            Inputs = inputs,
            PlaybackRate = job.PlaybackRate,
            Codec = job.Codec,
            Crf = job.Crf,
            Threads = job.Threads,
        };
        IFrameSink sink = Clips.Create(request);
        return job.Part is null ? FilmCritic.Around(sink, request, job.Show, clip.Format.Layout) : sink;
    }

    private static SinkRequest? ResidualRequest(
        DenoiseJob job, ClipInfo clip, PartRecord? part, Recipe recipe, string[] inputs)
    {
        if (job.ResidualPath is not { } path)
        {
            return null;
        }

        Processing step = (recipe with { Shown = Presentation.None }).Describe();
        step = step with { Settings = [.. step.Settings, ("residual", "")] };
        part = part is null ? null : part with { Codec = null, Crf = null };
        return new(path, JobPart.Describe(clip.After(step), part), job.Warn)
        {
            Overwrite = job.Overwrite,
            Inputs = inputs,
            PlaybackRate = job.PlaybackRate,
        };
    }

    private static DenoiseException NoFrames(DenoiseJob job, IFrameSource source) => (source.Damage, job.Start) switch
    {
        ({ } damage, _) => new DenoiseException($"No frame of '{job.Input}' can be read. {damage}"),
        (_, 0) => new DenoiseException($"'{job.Input}' has no frames. Check that it was recorded or copied in full."),
        _ => new UsageException(
            $"'{job.Input}' ends before frame {job.Start}. Give a lower --start; the first frame is 0."),
    };
}
