namespace VideoDenoise.Live.Sources;

/// <summary>How a kind of live source behaves.</summary>
/// <param name="HasTimes">Its timestamps say when frames were taken. Otherwise their arrival stands in.</param>
/// <param name="IsEndless">An end means that it was lost, and it can be opened again.</param>
internal sealed record Feed(bool HasTimes, bool IsEndless)
{
    public static Feed Camera { get; } = new(HasTimes: true, IsEndless: true);

    public static Feed Stream { get; } = new(HasTimes: true, IsEndless: true);

    public static Feed Pipe { get; } = new(HasTimes: false, IsEndless: false);

    /// <summary>The silence, beyond two frames' time, that counts as a stall.</summary>
    public TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>The time allowed for opening, and again for the first frame.</summary>
    public TimeSpan Start { get; init; } = TimeSpan.FromSeconds(10);

    public TimeSpan Retry { get; init; } = TimeSpan.FromSeconds(1);
}
