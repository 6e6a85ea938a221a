using VideoDenoise.Formats;
using VideoDenoise.Formats.Video;
using VideoDenoise.Live.Messages;
using VideoDenoise.Live.Recording;
using VideoDenoise.Live.Sources;
using VideoDenoise.Live.Triggering;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Reports;
using VideoDenoise.Timing;

namespace VideoDenoise.Live;

/// <summary>Opens what a <see cref="LiveJob"/> names, and runs it.</summary>
internal static class LiveRunner
{
    /// <summary>
    /// <paramref name="stop"/> ends the run with its recordings complete. <paramref name="abort"/> leaves them as they
    /// are, and throws.
    /// </summary>
    public static RunSummary Run(LiveJob job, CancellationToken stop, CancellationToken abort)
    {
        job.Processing.Check();
        RunFiles.CheckDistinct(job.Output, job.RawOutput, job.Running.TimingsPath, job.Running.ReportPath);
        using ILiveView? view = job.OpenView?.Invoke(job);
        Notices notices = new(job.Tell, job.Warn);

        // A stream would pile up while they are read.
        var calibration = CalibrationClips.Read(job.Processing, notices.Warn, stop);
        LiveRequest wanted =
            new(job.Source, job.Mode, job.Reconnect, notices.Warn, notices.Tell) { Settings = job.Settings };
        using ILiveSource source = Opening.Await(opening => LiveSources.Open(wanted, opening), stop, abort);
        var plan = Plan.Make(
            new(job.Processing, source.Info, $"'{job.SourceName}'", notices.Warn) { Calibration = calibration });
        string[] inputs = [.. source.Files, .. calibration.Files];

        using RunScope run = new(job.Running, source.Info, inputs);
        FramePool pool = run.Pool;
        using LiveFilter filter = new(plan, run.Context, pool);
        Takes takes = new(Outputs(job, source, filter.OutputFormat, inputs, notices), source.Info);
        using Ring ring = new(takes, source.Info, pool, () => filter.Plan, job.Running.Threads, notices);
        if (job.Ring is { } armed)
        {
            ring.Arm(armed, job.Processing.Interleave ?? 1);
        }
        else if (takes.Outputs.AreGiven)
        {
            takes.Start();
        }

        using Recorder? raw = takes.Outputs.HasRaw ? Record(files => files.Raw, pool.Format, log: null) : null;
        using Recorder cleaned = Record(files => Described(files.Cleaned, filter.Plan), filter.OutputFormat, run.Log);
        using Preview? preview = view is null ? null : new(pool);
        using DarkFrames dark = new(source.Info, filter, pool);
        using LivePipeline pipeline = new(source, filter, cleaned, pool)
        {
            Takes = takes,
            Ring = ring,
            Raw = raw,
            Preview = preview,
            Dark = dark,
            Duration = job.Duration,
            CountsLost = job.Processing.Interleave > 1,
            Threads = job.Running.Threads,
        };
        if (job.RawOutput is { } rawPath && IsLossy(rawPath))
        {
            notices.Warn($"'{rawPath}' is a lossy format, so it does not keep the raw frames untouched. "
                + "Use .mkv, .y4m or .tif.");
        }

        LiveSession session =
            new(job, source, pipeline) { Meter = new(pipeline, run.Log, job.OnStatus), Notices = notices, Dark = dark };
        try
        {
            view?.Attach(session);
            job.OnStart?.Invoke(session);
            pipeline.Run(view is null ? session.Meter.Watch : view.Watch, stop, abort);
        }
        finally
        {
            session.Close();
        }

        if (pipeline.Captured == 0)
        {
            stop.ThrowIfCancellationRequested();
            string cause = source.Damage ?? $"'{job.SourceName}' ended.";
            throw new DenoiseException($"{cause} No frame came. Check the source, and that nothing else is using it.");
        }

        RunSummary summary = new(job.Source, job.Output, plan.Filters.Text, run.Context, run.Log, pipeline.RunTime)
        {
            Dropped = pipeline.Dropped,
            Lost = pipeline.Lost,
            Unrecorded = cleaned.Lost,
            RawUnrecorded = raw?.Lost ?? 0,
            Noise = filter.DescribeNoise(),
            Removed = filter.DescribeRemoval(),
            Damage = source.Damage,
            Interrupted = stop.IsCancellationRequested,
        };
        return run.Complete(summary, job.Warn);

        Recorder Record(Func<TakeFiles, SinkRequest?> choose, FrameFormat format, FrameLog? log) => new(
            new TakeSink(takes, choose, notices.Tell), format, pool, log,
            () => WarnOfLoss(takes.All is [.., var take] ? choose(take.Files) : null));

        void WarnOfLoss(SinkRequest? file) =>
            notices.Warn($"{(file is null ? "A recording" : $"'{file.Path}'")} cannot be written fast enough, "
                + "and is losing frames. Use a faster disk, or a format that costs less, such as .y4m.");
    }

    private static bool IsLossy(string path) =>
        Container.Of(path) is { Codec: not Container.Lossless }
            || Path.GetExtension(path).ToLowerInvariant() is ".jpg" or ".jpeg";

    // A take records the plan that is running as it begins.
    private static SinkRequest? Described(SinkRequest? file, Plan plan) =>
        file is null ? null : file with { Clip = file.Clip with { Details = plan.Output.Details } };

    private static TakeOutputs Outputs(LiveJob job, ILiveSource source, FrameFormat cleaned, string[] inputs, Notices notices)
    {
        if (job.Output == "" || job.RawOutput == "")
        {
            throw new UsageException("The output's name is empty. Name a file.");
        }

        SinkRequest raw = new(job.RawOutput ?? "", source.Info with { FrameCount = null }, notices.Warn)
        {
            Live = true,
            Overwrite = job.Running.Overwrite,
            Inputs = inputs,
        };
        return new(
            raw with { Path = job.Output ?? "", Clip = raw.Clip with { Format = cleaned }, Encoding = job.Encoding }, raw,
            job.KeepsRawUnasked);
    }
}
