using System.Drawing;

namespace VideoDenoise.Filters;

/// <summary>A place where what was removed has a subject's shape.</summary>
/// <param name="Frame">Counted from the source's first.</param>
/// <param name="Layer">The channel of a slice.</param>
/// <param name="Place">In the source's pixels.</param>
/// <param name="Errors">How far it stands out, in standard errors.</param>
internal readonly record struct Loss(long Frame, int Layer, Point Place, double Errors);

/// <summary>Keeps the worst place of each of the few worst frames.</summary>
/// <param name="area">The part of the source's frame that is filtered.</param>
/// <param name="layer">Which layer that is of.</param>
/// <param name="counts">Whether a frame is part of the output.</param>
internal sealed class LossLog(Rectangle area, int layer, Func<long, bool> counts)
{
    public const int MostPlaces = 5;

    // Noise alone stays well under this, in any number of frames.
    private const double Certain = 9;

    private readonly Lock _lock = new();
    private Loss _pending;

    /// <summary>From the worst.</summary>
    public Loss[] Worst { get; private set; } = [];

    /// <summary>How many frames have such a place.</summary>
    public long Frames { get; private set; }

    public static Loss[] WorstOf(IEnumerable<Loss> losses) => [.. losses.OrderByDescending(loss => loss.Errors).Take(MostPlaces)];

    /// <summary>Of the frame that is being filtered. The place is in shares of the picture, which may be a field or a mosaic's piece.</summary>
    public void Note(double across, double down, double errors)
    {
        lock (_lock)
        {
            if (errors > Math.Max(_pending.Errors, Certain))
            {
                _pending = new(0, layer, new(area.X + (int)(across * area.Width), area.Y + (int)(down * area.Height)), errors);
            }
        }
    }

    /// <summary>Says which frame that was.</summary>
    public void Close(long frame)
    {
        if (_pending.Errors > 0 && counts(frame))
        {
            Frames++;
            Worst = WorstOf([.. Worst, _pending with { Frame = frame }]);
        }

        _pending = default;
    }
}
