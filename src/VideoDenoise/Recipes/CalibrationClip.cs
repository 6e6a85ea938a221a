using VideoDenoise.Filters.Calibrating;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Recipes;

/// <summary>A clip of dark or flat frames, averaged.</summary>
/// <param name="Kind"><c>dark</c> or <c>flat</c>.</param>
/// <param name="Average">Its statistics.</param>
/// <param name="Files">What it was read from, which no output may replace.</param>
internal sealed record CalibrationClip(string Kind, FrameAverage Average, IReadOnlyList<string> Files)
{
    // Their mean has a thirty-second of one frame's noise. More gain nothing, and a stream never ends.
    private const int MostFrames = 1024;

    /// <summary>Its name without the folders above it. A pattern keeps its own folder, which tells more.</summary>
    public string FileName
    {
        get
        {
            string path = Path.TrimEndingDirectorySeparator(Average.Name), name = Path.GetFileName(path);
            return name.Contains('%') ? Path.Join(Path.GetFileName(Path.GetDirectoryName(path)), name) : name;
        }
    }

    /// <summary>Null for no path.</summary>
    public static CalibrationClip? Read(string kind, string? path, Action<string> warn, CancellationToken cancellation)
    {
        if (path is null)
        {
            return null;
        }

        if (path is "" or "-")
        {
            throw new UsageException($"--{kind} cannot be '{path}'. Name a file.");
        }

        string name = Passwords.Hide(path);
        using IFrameSource source = Opening.Clip(new(path, warn), cancellation);
        using Frame frame = new(source.Info.Format);
        FrameAverager averager = new(source.Info.Format);
        while (averager.Frames < MostFrames && source.Read(frame, cancellation))
        {
            averager.Add(frame.Picture);
            cancellation.ThrowIfCancellationRequested();
        }

        cancellation.ThrowIfCancellationRequested();
        if (averager.Frames == 0)
        {
            throw new DenoiseException($"The {kind} clip '{name}' has no frames. "
                + (source.Damage ?? "Check that it was recorded or copied in full."));
        }

        if (source.Damage is { } damage)
        {
            warn($"{damage} The {kind} frames before that are used: {averager.Frames} in all.");
        }

        return new(kind, averager.Finish(name), source.Files);
    }

    /// <summary>Refuses frames of another size, depth or layout. <paramref name="owner"/> says whose they are.</summary>
    public void Require(FrameFormat format, string owner)
    {
        string own = FormatWords.Describe(Average.Format), wanted = FormatWords.Describe(format);
        if (own != wanted)
        {
            throw new DenoiseException($"The {Kind} clip '{Average.Name}' is {own}, but {owner} is {wanted}. "
                + "Record and save both with the same settings.");
        }
    }
}
