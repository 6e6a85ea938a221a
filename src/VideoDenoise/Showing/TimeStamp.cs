using System.Globalization;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Showing;

/// <summary>
/// Draws each frame's real time, or its number where no time is known. The unit, the decimals and the width follow
/// from the whole clip, so they never change.
/// </summary>
internal sealed class TimeStamp
{
    // A dot is about this share of the frame's height, and the text at most this share of its width.
    private const int DotsPerHeight = 160, WidthsPerText = 3;

    private readonly double? _secondsPerStep;
    private readonly double _origin;
    private readonly (double Seconds, string Name) _unit;
    private readonly string _digits = "";
    private readonly int _length;

    /// <param name="clip">The whole clip, as its source describes it.</param>
    public TimeStamp(ClipInfo clip)
    {
        if (clip.TrueRate is not { } rate)
        {
            _length = Text(0, clip.FrameCount - 1 ?? 0).Length;
            return;
        }

        double slowing = clip.Rate.Value / rate.Value, step = 1 / rate.Value;
        _secondsPerStep = clip.TimeBase.Value * slowing;
        _origin = clip.Details.Camera.SecondsAfterTrigger ?? 0;
        double length = (clip.Details.Duration * slowing - step) ?? ((clip.FrameCount ?? 1000) - 1) * step;
        double farthest = Math.Max(Math.Max(Math.Abs(_origin), Math.Abs(_origin + length)), step);
        _unit = Durations.UnitFor(farthest);

        // Two digits of the time between frames, so that even steps look even.
        int decimals = Math.Max((int)Math.Ceiling(-Math.Log10(step / _unit.Seconds) - 1e-6) + 1, 0);
        string number = "0." + new string('0', decimals);
        _digits = clip.Details.Camera.SecondsAfterTrigger is null ? number : $"+{number};-{number};{number}";
        _length = Text(-farthest).Length - (clip.Details.Camera.SecondsAfterTrigger is null ? 1 : 0);
    }

    public bool ShowsTime => _secondsPerStep is not null;

    /// <summary>How many rows at the top of such frames a stamp can cover.</summary>
    public static int MostRowsIn(FrameFormat format) =>
        Lettering.SizeOf(0).Height * Math.Max(format.Height / DotsPerHeight, 1);

    public string Text(long timestamp, long index) =>
        (_secondsPerStep is { } step ? Text(_origin + timestamp * step) : $"#{index}").PadLeft(_length);

    /// <summary>What draws on frames of one format.</summary>
    /// <exception cref="UsageException">The frames are too small for the text.</exception>
    public Action<Frame> For(FrameFormat format)
    {
        format.RequireUInt16("--stamp", "Add --levels auto, and leave out any --depth float.");
        (int width, int height) = Lettering.SizeOf(_length);
        if (width > format.Width || height > format.Height)
        {
            throw new UsageException($"--stamp needs {width}x{height} pixels, and the frames have "
                + $"{format.Width}x{format.Height}. Leave it out; --timings lists each frame's time.");
        }

        int zoom = Math.Max(Math.Min(format.Height / DotsPerHeight, format.Width / (WidthsPerText * width)), 1);
        return frame => Lettering.Draw(Text(frame.Timestamp, frame.Index), frame.Picture, zoom);
    }

    private string Text(double seconds) =>
        $"{(seconds / _unit.Seconds).ToString(_digits, CultureInfo.InvariantCulture)} {_unit.Name}";
}
