using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Text;
using VideoDenoise.Parts;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Showing;

namespace VideoDenoise;

/// <summary>Settles which frames a job with <see cref="DenoiseJob.Part"/> writes, and what it records.</summary>
internal static class JobPart
{
    /// <summary>Null for a job that is no part.</summary>
    public static PartRecord? Plan(
        DenoiseJob job, CalibrationClips calibration, IFrameSource source, CancellationToken cancellation)
    {
        if (job.Part is not { } share)
        {
            return null;
        }

        string name = Passwords.Hide(job.Input);
        long stored = (ClipSampler.CanSample(source) ? source.CountFrames(cancellation) : null)
            ?? throw new UsageException($"--part must count the frames of '{name}' first, and cannot. Name a file.");
        long frames = Math.Clamp(stored - job.Start, 0, job.Frames ?? long.MaxValue);
        if (frames < share.Count)
        {
            throw new UsageException(
                $"'{name}' has {frames} frames to clean, too few for {share.Count} parts. Give fewer parts.");
        }

        string path = Path.GetFullPath(job.Input);
        string? folder = Path.GetDirectoryName(Path.GetFullPath(job.Output ?? "."));
        return new(share, job.Start, frames, path, Fingerprint.Of(source.Files), MarkOf(job, calibration))
        {
            NearbySource = folder is null ? null : Path.GetRelativePath(folder, path).Replace('\\', '/'),
            FilesMark = Fingerprint.OfEach(source.Files),
            DatesMark = Fingerprint.OfDates([.. source.Files, .. calibration.Files]),
            Reading = job.Reading,
            Origin = source.TimeAt(job.Start),
            Encoding = job.Encoding,
        };
    }

    public static void CheckOutput(DenoiseJob job)
    {
        if (job is { Part: not null, Output: { } output } && !Clips.CanHoldPart(output))
        {
            throw new UsageException($"'{output}' cannot record which part it is. Write parts as one .tif, .mkv, .fits, "
                + ".h5, .mov, .mp4 or .avi file each; join then writes any format.");
        }
    }

    /// <summary>The frames to write. The clip's last part reads on to the end, where any damage shows.</summary>
    public static FrameRange RangeOf(DenoiseJob job, PartRecord? part) => part is null
        ? new(job.Start, job.Frames)
        : new(part.Start, part.Share.Number == part.Share.Count && job.Frames is null ? null : part.Frames);

    /// <summary>A clip as a part holds it. Its sound and its rotation are left for the join.</summary>
    public static ClipInfo Describe(ClipInfo clip, PartRecord? part) => part is null ? clip : clip with
    {
        Details = clip.Details with
        {
            Part = part with { Orientation = clip.Details.Orientation },
            Orientation = default,
            Companions = null,
        },
    };

    /// <summary>Refuses a part that did not come to hold exactly its frames.</summary>
    public static void Require(PartRecord? part, long frames, DenoiseJob job, IFrameSource source)
    {
        if (part is not null && frames != part.Frames)
        {
            throw new DenoiseException($"Part {part.Share} of '{job.Input}' should have {part.Frames} frames, but has "
                + $"{frames}. {source.Damage}{(source.Damage is null ? "" : " ")}Copy what can be read to another "
                + "file with --filter none, and cut that into parts.");
        }
    }

    // The history has the options. It lacks what the calibration files hold, and how the part is stored.
    private static string MarkOf(DenoiseJob job, CalibrationClips calibration)
    {
        object?[] settings =
        [
            job.Series ?? 0, job.Encoding.PlaybackRate, job.Codec, job.Crf?.ToText(),
            Path.GetExtension(job.Output)?.ToLowerInvariant(),
            .. new[] { calibration.Dark, calibration.Flat }
                .Select(clip => clip is { Files: [_, ..] } ? Fingerprint.Of(clip.Files) : null),
            .. new[] { job.Axes, job.Dataset, job.Raw }.OfType<string>(),
        ];
        return Fingerprint.Of(string.Join(' ', settings));
    }
}
