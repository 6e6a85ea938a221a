using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Showing;

namespace VideoDenoise;

/// <summary>A <see cref="DenoiseJob"/>'s plan, with the frames that it covers and what its outputs are told.</summary>
internal sealed class JobPlan
{
    private readonly DenoiseJob _job;
    private readonly bool _startsPastEnd, _isCounted;

    /// <summary>No frame of <paramref name="source"/> is used up.</summary>
    public JobPlan(DenoiseJob job, IFrameSource source, CancellationToken stop, CancellationToken abort)
    {
        _job = job;
        PlanRequest request = new(job.Processing, source.Info, $"'{Passwords.Hide(job.Input)}'", job.Warn)
        {
            Show = job.Show,
            Reading = job.Reading,
            InputMark = job.InputMark,
            Reopening = ClipSampler.CanSample(source) ? job.Source : null,
            Threads = job.Threads,
        };
        Plan = Plan.Make(request, stop, abort);
        if (Plan.Shown.Choice is { } choice)
        {
            job.OnChoice?.Invoke($"Chose {choice}");
        }

        Part = JobPart.Plan(job, Plan.Calibration, source, abort);
        bool counts = job.Output is { } output && Clips.NeedsCount(output, source.Info, job.Encoding);
        long? counted = counts ? source.CountFrames(abort) : null;
        _isCounted = counted is not null;
        long? frames = (counted ?? source.Info.FrameCount) is { } count
            ? Math.Clamp(count - job.Start, 0, job.Frames ?? long.MaxValue)
            : job.Frames;
        Clip = source.Info with { FrameCount = Part?.Frames ?? frames };

        // A video's claim can be an estimate, and counting would read all of it.
        _startsPastEnd = frames == 0 && source is not VideoSource && source.CountFrames(abort) <= job.Start;
        Inputs = [.. source.Files, .. Plan.Calibration.Files, .. job.OtherInputs];
    }

    public Plan Plan { get; }

    public PartRecord? Part { get; }

    /// <summary>The source, with as many frames as are expected to be written.</summary>
    public ClipInfo Clip { get; }

    /// <summary>The files that no output may replace.</summary>
    public string[] Inputs { get; }

    public SinkRequest? Residual =>
        _job.ResidualPath is { } path ? Request(path, Plan.Residual, _job.Encoding.WithoutCodec()) : null;

    /// <summary>The output of a chain that gives frames of this format. Null where nothing is written.</summary>
    public SinkRequest? Output(FrameFormat format) =>
        _job.Output is { } path ? Request(path, Plan.Output with { Format = format }, _job.Encoding) : null;

    /// <summary>The frames to write, and if there are any, those before them that the filters need.</summary>
    public FrameRange Range(FilterContext context)
    {
        FrameRange range = JobPart.RangeOf(_job, Part);
        return range.Start == 0 || _startsPastEnd
            ? range
            : range with { Lead = Math.Min(Plan.Lookbehind(context), range.Start) };
    }

    private SinkRequest Request(string path, ClipInfo clip, EncodingSettings encoding)
    {
        PartRecord? part = Part is null ? null : Part with { Encoding = encoding };
        return new(path, JobPart.Describe(clip with { FrameCount = Clip.FrameCount }, part), _job.Warn)
        {
            Overwrite = _job.Overwrite,
            CountIsExact = _isCounted,
            Inputs = Inputs,
            Encoding = encoding,
            Threads = _job.Threads,
        };
    }
}
