namespace VideoDenoise.Live.Sources;

/// <summary>Where a feed's frames get their times.</summary>
internal enum FeedTimes
{
    /// <summary>Its timestamps say when they were taken.</summary>
    Own,

    /// <summary>It states only a rate, which holds while frames come no later than that.</summary>
    Rate,

    Arrival,
}

/// <summary>How a kind of live source behaves.</summary>
/// <param name="Times">Where its frames get their times.</param>
/// <param name="IsEndless">An end means that it was lost, and it can be opened again.</param>
internal sealed record Feed(FeedTimes Times, bool IsEndless)
{
    public static Feed Camera { get; } = new(FeedTimes.Own, IsEndless: true);

    public static Feed Stream { get; } = new(FeedTimes.Own, IsEndless: true);

    public static Feed Pipe { get; } = new(FeedTimes.Rate, IsEndless: false);

    /// <summary>The silence, beyond two frames' time, that counts as a stall.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>The time allowed for opening, and again for the first frame.</summary>
    public TimeSpan Start { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan Retry { get; init; } = TimeSpan.FromSeconds(1);
}
