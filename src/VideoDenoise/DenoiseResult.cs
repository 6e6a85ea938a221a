namespace VideoDenoise;

/// <summary>What a finished <see cref="DenoiseJob"/> did.</summary>
public sealed class DenoiseResult
{
    internal DenoiseResult(long frames, TimeSpan elapsed, string? damage)
    {
        Frames = frames;
        Elapsed = elapsed;
        Damage = damage;
    }

    /// <summary>How many frames were written.</summary>
    public long Frames { get; }

    /// <summary>The time from the first read until the output was complete.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>
    /// What was wrong with a truncated or damaged input, whose readable frames were written; otherwise null.
    /// </summary>
    public string? Damage { get; }
}
