namespace VideoDenoise.Formats.Video.Reading;

/// <summary>Judges a video that was read to its end. It is damaged only if frames were lost or concealed.</summary>
/// <param name="Complaints">What ffmpeg found wrong.</param>
/// <param name="Count">How many frames came.</param>
/// <param name="Expected">How many its header and its times call for, where that is known.</param>
internal sealed record Verdict(Complaints Complaints, long Count, long? Expected)
{
    /// <summary>Why a file is damaged, or null.</summary>
    /// <param name="countPackets">Counts the frames that it stores, which takes another pass.</param>
    public string? OfFile(Func<long> countPackets) =>
        OfAnyInput() ?? (Complaints.First is { } complaint && countPackets() > Count ? complaint : null);

    /// <summary>Why a stream is damaged, or null. Nothing can be counted again there.</summary>
    public string? OfStream() => OfAnyInput() ?? Complaints.Rejection;

    /// <summary>Whether an AVI is cut between two frames, of which ffmpeg says nothing.</summary>
    /// <param name="probe">Its header counts ticks, with the empty frames that stand for gaps.</param>
    /// <param name="lastTime">The last frame's time, in seconds.</param>
    /// <param name="lastStep">The seconds between the last two frames.</param>
    public static bool IsCutAvi(Probe probe, double lastTime, double lastStep)
    {
        double step = Math.Max(lastStep, probe.Rate?.Inverse.Value ?? probe.Tick.Value);
        return probe.IsAvi && Math.Round((lastTime + 2 * step) / probe.Tick.Value) <= probe.ListedFrames;
    }

    // A rate that varies also gives fewer frames than expected, so that alone is no loss.
    private string? OfAnyInput() => Complaints.Concealment ?? Expected switch
    {
        null => Complaints.EarlyEnd ?? Complaints.Interruption,
        _ => Count < Expected ? Complaints.OfContainer : null,
    };
}
