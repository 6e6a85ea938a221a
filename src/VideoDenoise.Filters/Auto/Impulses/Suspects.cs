using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>Channels that an impulse hits together, and what is known of them so far.</summary>
internal sealed class Suspects
{
    /// <summary>Along the row, along the column, from all round, and from the past.</summary>
    public const int Predictors = 4;

    /// <summary>Added to each predictor's summed errors, so that none is taken for perfect.</summary>
    public const float LeastError = 3;

    /// <summary>The past's errors count for less: it alone knows of detail one pixel wide.</summary>
    public const float PastError = 0.7f;

    /// <summary>The squared scale of Student's t, over the variance found nearby.</summary>
    public const float StudentScale = 0.8f;

    /// <summary>The frame as it came.</summary>
    public required Surface[] Seen { get; init; }

    /// <summary>The same, with guesses as far as pixels are doubted.</summary>
    public required Surface[] Filled { get; init; }

    public required ReadOnlySurface[] Past { get; init; }

    /// <summary>What each pixel should be, going by the others.</summary>
    public required Surface[] Guess { get; init; }

    /// <summary>For each channel, the guess's squared error times the trust.</summary>
    public required Surface[] Misses { get; init; }

    /// <summary>For each predictor, its squared error over all channels times the trust.</summary>
    public required Surface[] Errors { get; init; }

    /// <summary>For each channel, the least variance of a true pixel about its guess.</summary>
    public required float[] Floors { get; init; }

    /// <summary>The chance that a pixel is no impulse.</summary>
    public Surface Trust { get; set; }

    public Surface NextTrust { get; set; }

    public bool HasPast { get; set; }

    /// <summary>How far the first look lets a pixel lie from its second-nearest neighbour.</summary>
    public float Threshold { get; set; }

    /// <summary>The odds of an impulse, times the density of any one value that it may take.</summary>
    public float Odds { get; set; }
}
