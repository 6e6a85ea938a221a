namespace VideoDenoise;

/// <summary>How far a <see cref="DenoiseJob"/> has come.</summary>
public sealed class DenoiseProgress
{
    internal DenoiseProgress(long frames, long? totalFrames, TimeSpan elapsed)
    {
        Frames = frames;
        TotalFrames = totalFrames;
        Elapsed = elapsed;
    }

    /// <summary>How many frames are written. It is 0 while a filter reads ahead at the start.</summary>
    public long Frames { get; }

    /// <summary>How many are expected, where the input says. It is never less than <see cref="Frames"/>.</summary>
    public long? TotalFrames { get; }

    /// <summary>The time since reading began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>How many frames the filters have read ahead, until the first comes out.</summary>
    internal int ReadAhead { get; init; }

    /// <summary>The share that is done of <c>best</c>'s backward run for the first frame, once that has begun.</summary>
    internal double Filled { get; init; }
}
