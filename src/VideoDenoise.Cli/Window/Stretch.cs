using VideoDenoise.Filters.Showing;

namespace VideoDenoise.Cli.Window;

/// <summary>
/// The levels that the window shows as black and white. They follow dark footage, and any of more than 8 bits.
/// </summary>
internal sealed class Stretch(int maxValue)
{
    // Coarse, since it is measured for every picture that is shown.
    private const int Grid = 48;

    // Each picture moves the levels by this share of the way, so that they do not flicker.
    private const double Step = 0.15;

    // Light must grow by this much more to end a stretch than to prevent one, or it would switch back and forth.
    private const double Reluctance = 1.4;

    private bool? _chosen;
    private bool _settled;

    public bool IsOn { get; private set; }

    public double Black { get; private set; }

    public double White { get; private set; }

    /// <summary>From samples to the screen's 8 bits.</summary>
    public double Gain => 255 / (White - Black);

    /// <summary>Turns it on or off for good.</summary>
    public void Toggle() => (_chosen, _settled) = (!IsOn, false);

    public void Follow(Picture picture)
    {
        var light = LightSamples.LevelsOf(picture, Grid);
        var judged = light with { High = light.High / (IsOn ? Reluctance : 1) };
        IsOn = _chosen ?? judged.IsWorthStretching(picture.Format);
        (double black, double white) = IsOn ? (light.Low, light.High) : (0, maxValue);
        double step = _settled ? Step : 1;
        (Black, White, _settled) = (Black + step * (black - Black), White + step * (white - White), true);
    }
}
