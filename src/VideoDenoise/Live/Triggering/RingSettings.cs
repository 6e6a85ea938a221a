using System.Drawing;

namespace VideoDenoise.Live.Triggering;

/// <summary>What a triggered take holds, and what fires it besides the user.</summary>
/// <param name="Before">The seconds before the trigger.</param>
/// <param name="After">The seconds after it.</param>
internal sealed record RingSettings(double Before, double After)
{
    public const double LongestSeconds = 86_400;

    /// <summary>Whether a change in the picture fires it.</summary>
    public bool FiresOnChange { get; init; }

    /// <summary>Where a change is looked for; null for the whole frame.</summary>
    public Rectangle? Region { get; init; }
}
