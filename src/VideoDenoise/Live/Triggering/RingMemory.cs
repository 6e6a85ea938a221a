using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Live.Triggering;

/// <summary>How many frames a ring and its takes need, and how many there is memory for.</summary>
internal sealed class RingMemory(RingSettings settings, ClipInfo clip, long freeBytes)
{
    // The rest is for the filters, the encoders and the system.
    private const double UsableShare = 0.8;

    // A frame's margins, and the objects that describe it.
    private const int FrameOverhead = 1536;

    private readonly long _frameBytes = HugePages.Resident(clip.Format.ByteCount) + FrameOverhead;

    public long RingFrames => FramesIn(settings.Before);

    public long TakeFrames => FramesIn(settings.Before + settings.After);

    public long MostFrames => (long)(UsableShare * freeBytes / _frameBytes);

    private string Rate => $"{(clip.RateIsKnown ? "" : "an assumed ")}{clip.Rate.Value.ToText()} fps";

    /// <summary>The bytes that this process could still take.</summary>
    public static long Free()
    {
        // The runtime reads the system's figure at a collection.
        GC.Collect(0);
        long used = GC.GetGCMemoryInfo().MemoryLoadBytes;
        long total = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        return Math.Max(Math.Min(total - used, Allocation.Current.Memory - Environment.WorkingSet), 0);
    }

    /// <summary>Refuses a ring that does not fit, and warns of a take that may not.</summary>
    public void Check(Action<string> warn)
    {
        if (RingFrames >= MostFrames)
        {
            double fitting = Math.Max(MostFrames - 2, 0) / clip.Rate.Value;
            throw new UsageException($"{settings.Before.ToText(6)} s before the trigger are {RingFrames} frames at {Rate}, "
                + $"which need {Size(RingFrames)} of memory. {Size(MostFrames)} can be used, enough for about "
                + $"{(0.95 * fitting).ToDigits(2).ToText(6)} s. Shorten the pre-trigger, or lower the rate or the size.");
        }

        if (TakeFrames > MostFrames)
        {
            warn($"A whole take needs {Size(TakeFrames)} of memory, and {Size(MostFrames)} can be used. "
                + "It ends early unless it is written as fast as it comes.");
        }
    }

    public override string ToString() =>
        $"The ring holds {RingFrames} frames at {Rate}, in {Size(RingFrames)} of memory. "
            + $"A take needs up to {Size(TakeFrames)} until it is written, and {Size(MostFrames)} can be used.";

    public string Size(long frames) => (double)frames * _frameBytes >= 1e9
        ? $"{(frames / 1e9 * _frameBytes).ToText(1)} GB"
        : $"{(frames * _frameBytes / 1e6).ToText(2)} MB";

    // With the trigger's own. A file has no more than it has.
    private long FramesIn(double seconds) =>
        Math.Min((long)(seconds * clip.Rate.Value + 1e-6) + 1, clip.FrameCount ?? long.MaxValue);
}
