using OpenCvSharp;

namespace VideoDenoise.Cli.Window;

/// <summary>
/// The levels that the window shows as black and white. They follow dark footage, and any of more than 8 bits.
/// </summary>
internal sealed class Stretch(int maxValue)
{
    private const int Grid = 48;
    private const int NarrowestSpan = 16;

    // This share of the samples, at each end, may clip: hot pixels and a lamp should not set the exposure.
    private const double Clipped = 0.01;

    // Each picture moves the levels by this share of the way, so that they do not flicker.
    private const double Step = 0.15;

    private readonly int[] _samples = new int[Grid * Grid];
    private bool? _chosen;
    private bool _settled;

    public bool IsOn { get; private set; }

    public double Black { get; private set; }

    public double White { get; private set; }

    /// <summary>From samples to the screen's 8 bits.</summary>
    public double Gain => 255 / (White - Black);

    /// <summary>Turns it on or off for good.</summary>
    public void Toggle() => (_chosen, _settled) = (!IsOn, false);

    public void Follow(Mat image)
    {
        (int low, int high) = Extremes(image);

        // The second, higher bar keeps footage near the first from switching back and forth.
        IsOn = _chosen ?? (maxValue > 255 || high < (IsOn ? 160 : 112));
        double black = IsOn ? Math.Min(low, 0.75 * high) : 0,
            white = IsOn ? Math.Max(high, black + NarrowestSpan) : maxValue;
        double step = _settled ? Step : 1;
        (Black, White, _settled) = (Black + step * (black - Black), White + step * (white - White), true);
    }

    private unsafe (int Low, int High) Extremes(Mat image)
    {
        Plane plane = new(image.DataPointer, image.Cols * image.Channels(), image.Rows, (nint)image.Step());
        int channels = image.Channels();
        for (int i = 0; i < _samples.Length; i++)
        {
            int y = i / Grid * plane.Height / Grid,
                x = i % Grid * (plane.Width / channels) / Grid * channels + i % Math.Min(channels, 3);
            _samples[i] = maxValue > 255 ? plane.Row<ushort>(y)[x] : plane.Row<byte>(y)[x];
        }

        Array.Sort(_samples);
        int skipped = (int)(Clipped * _samples.Length);
        return (_samples[skipped], _samples[^(skipped + 1)]);
    }
}
