using VideoDenoise.Pipeline;

namespace VideoDenoise.Parts;

/// <summary>What <c>videodenoise join</c> is asked to do.</summary>
/// <param name="Parts">In any order.</param>
/// <param name="Output">As for <see cref="DenoiseJob"/>.</param>
/// <param name="Warn">Takes one line for each thing that the user should know, on any thread.</param>
internal sealed record JoinJob(IReadOnlyList<string> Parts, string Output, Action<string> Warn)
{
    /// <summary>The clip that they were cut from, if it has moved.</summary>
    public string? Source { get; init; }

    public bool Overwrite { get; init; }

    /// <summary>Unless set, this and the two that follow are the parts' own.</summary>
    public Rational? PlaybackRate { get; init; }

    public string? Codec { get; init; }

    public double? Crf { get; init; }

    public int Threads { get; init; } = ThreadCount.Default;
}
