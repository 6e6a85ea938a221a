using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Reports;
using VideoDenoise.Showing;

namespace VideoDenoise;

/// <summary>One run of a <see cref="DenoiseJob"/>: it drives the pipeline, and puts the outputs in place.</summary>
internal sealed class JobRunner : IDisposable
{
    private readonly Lock _warning = new();
    private readonly DenoiseJob _job;
    private readonly IFrameSource _source;
    private readonly JobPlan _plan;
    private readonly CancellationToken _abort;
    private readonly RunScope _run;
    private readonly ProgressTeller _progress;
    private readonly LayoutHints? _hints;

    private JobRunner(
        DenoiseJob job, IFrameSource source, JobPlan plan, Action<DenoiseProgress>? onProgress, CancellationToken abort)
    {
        (_job, _source, _plan, _abort) = (job, source, plan, abort);
        _run = new(job.Running, plan.Clip, plan.Inputs);
        _progress = new(_run.Log, plan.Clip, onProgress);
        _hints = plan.Plan.Filters.IsTemporal && !plan.Plan.HasOwnStages
            ? new(job.Processing, plan.Plan.Cropped.Format, $"'{Passwords.Hide(job.Input)}'", Warn)
            : null;
    }

    /// <summary>
    /// <paramref name="stop"/> ends the job early and keeps what was done. <paramref name="abort"/> keeps nothing and
    /// throws, as does a stop before the first frame.
    /// </summary>
    public static RunSummary Run(
        DenoiseJob job, Action<DenoiseProgress>? onProgress, CancellationToken stop, CancellationToken abort)
    {
        Check(job);
        using IFrameSource source = Opening.Clip(job.Source, stop, abort);
        using JobRunner runner = new(job, source, new(job, source, stop, abort), onProgress, abort);
        return runner.Run(stop);
    }

    public void Dispose() => _run.Dispose();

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
        job.Processing.Check();
    }

    private RunSummary Run(CancellationToken stop)
    {
        FrameRange range = _plan.Range(_run.Context);
        _source.Seek(range.FirstRead);
        using RemovalWatch removal = new(_plan.Plan, range, _plan.Residual, _abort);
        List<MeasuredNoise?> noise = [];
        using LayerRunner layers = new(_source, _run.Context, (layer, workers) => Chain(layer, workers, range, removal))
        {
            LayerDone = (layer, chain) =>
            {
                noise.Add(chain.DescribeNoise());
                removal.EndLayer(layer);
            },
            Finishing = () => _job.Warn("The other channels and slices are being brought as far. Stop again to give up."),
        };
        using IFrameSink? sink = CreateSink(layers.OutputFormat);
        long frames = layers.Run(sink, range, Pipeline(sink), stop, _abort);
        bool interrupted = stop.IsCancellationRequested;
        CheckFrames(frames, stop);
        _hints?.Finish();
        if (interrupted)
        {
            _job.BeforeKeepingLess?.Invoke();
        }

        sink?.Complete();
        removal.Complete();
        RunSummary summary = new(_job.Input, _job.Output, _job.Filter, _run.Context, _run.Log, _progress.Elapsed)
        {
            Flush = _progress.Elapsed - _progress.LastTold,
            Frames = frames,
            Axes = _plan.Clip.Axes,
            Noise = noise[0],
            LayerNoise = noise,
            Removed = removal.Describe(),
            Damage = layers.Damage,
            Interrupted = interrupted,
        };
        return _run.Complete(summary, _job.Warn);
    }

    private ChainRunner Chain(int layer, StripeWorkers workers, FrameRange range, RemovalWatch removal)
    {
        FilterContext context = _run.Context with
        {
            Workers = workers,
            FirstFrame = range.FirstRead,
            Warn = Warn,
            Losses = removal.LossesOf(layer),
            Filling = share =>
            {
                _abort.ThrowIfCancellationRequested();
                _progress.TellFilled(share);
            },
        };
        Action<Picture, Frame>? hint = layer == 0 && _hints is { } hints ? (before, _) => hints.Add(before) : null;
        return _plan.Plan.ForLayer(layer).Build(context, _run.Pool, removal.BeginLayer(layer) + hint);
    }

    // Layers run side by side.
    private void Warn(string line)
    {
        lock (_warning)
        {
            _job.Warn(line);
        }
    }

    private IFrameSink? CreateSink(FrameFormat format) => _plan.Output(format) switch
    {
        null => null,
        var part when _plan.Part is not null => Clips.Create(part),
        var whole => ExposureWarnings.Around(Clips.Create(whole), whole, _job.Show, _plan.Plan.Cropped.Format.Layout),
    };

    private LayerRunner.Pipeline Pipeline(IFrameSink? sink) => (layer, frames, chain, range) =>
    {
        bool warmsUp = !_plan.Plan.HasOwnStages && _plan.Clip.FrameCount != 1 && layer == 0;
        return new(frames, chain, sink, _run.Pool, _run.Log)
        {
            Layer = layer,
            Range = range,
            Prepare = warmsUp ? () => WarmUp.Briefly(_plan.Plan, _run.Context) : null,
            Filling = _progress.TellWhenDue,
            FrameDone = () => _progress.TellWhenDue(),
        };
    };

    // Nothing is kept of a run that wrote no frame, or of a part that lacks some.
    private void CheckFrames(long frames, CancellationToken stop)
    {
        if (frames == 0)
        {
            stop.ThrowIfCancellationRequested();
            throw NoFrames();
        }

        _progress.Tell();
        _abort.ThrowIfCancellationRequested();
        JobPart.Require(_plan.Part, frames, _job, _source);
    }

    private DenoiseException NoFrames() => (_source.Damage, _job.Start) switch
    {
        ({ } damage, _) => new DenoiseException($"No frame of '{_job.Input}' can be read. {damage}"),
        (_, 0) => new DenoiseException($"'{_job.Input}' has no frames. Check that it was recorded or copied in full."),
        _ => new UsageException(
            $"'{_job.Input}' ends before frame {_job.Start}. Give a lower --start; the first frame is 0."),
    };
}
