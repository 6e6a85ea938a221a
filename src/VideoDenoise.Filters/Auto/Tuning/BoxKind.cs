namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>A shape of box, and how its spectrum is shrunk. Powers and errors are in units of the noise's.</summary>
internal sealed record BoxKind
{
    /// <summary>In frames: a power of two. A window starts every half of it.</summary>
    public required int Length { get; init; }

    /// <summary>In pixels: a multiple of four, up to 16.</summary>
    public required int Side { get; init; }

    /// <summary>From one box to the next. Colour has less detail to lose, and so fewer boxes.</summary>
    public required int Step { get; init; }

    public required int ColourStep { get; init; }

    /// <summary>
    /// Gains go by the estimate so far, as a Wiener filter's do. Otherwise they go by the noisy power itself.
    /// </summary>
    public required bool HasPilot { get; init; }

    /// <summary>The power at which half of a wave is kept.</summary>
    public required float Limit { get; init; }

    /// <summary>The same for a wave's mean over time, where detail is far likelier.</summary>
    public required float MeanLimit { get; init; }

    /// <summary>A box's error, for the faint detail that it loses, if it lets no noise through.</summary>
    public required float LeastError { get; init; }

    /// <summary>
    /// The error that comes with noise let through in a wave's mean, and in its frequencies. Where a long box finds
    /// change, it has missed more.
    /// </summary>
    public float StillError { get; init; } = 1;

    public float ChangeError { get; init; } = 1;

    /// <summary>The finest rows of a spectrum are dropped whole, down to the first with this much power to keep.</summary>
    public required float RowLimit { get; init; }

    /// <summary>A cell's misfit with the estimate so far that the estimate's own error explains.</summary>
    public required float UsualMisfit { get; init; }

    /// <summary>How fast trust falls with any more.</summary>
    public required float Doubt { get; init; }

    /// <summary>The share of its trust with which the estimate so far enters a new one.</summary>
    public float PilotShare { get; init; }

    /// <summary>No box is filtered where the estimate so far has this much trust.</summary>
    public float EnoughTrust { get; init; } = float.PositiveInfinity;

    /// <summary>A track is smoothed over this many frames each way.</summary>
    public required int Smoothing { get; init; }

    /// <summary>How far, in pixels, noise alone makes a track stray from its smooth course.</summary>
    public required float Jitter { get; init; }

    /// <summary>A box moves only if that makes its frames more alike by this much power.</summary>
    public required float Proof { get; init; }

    public int Hop => Length / 2;
}
