using OpenCvSharp;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.Window;

/// <summary>Draws the chosen view of a pair of frames.</summary>
internal sealed class Painter(Controls controls) : IDisposable
{
    /// <summary>How much the removed noise is amplified, on top of the stretch.</summary>
    public const int RemovedGain = 4;

    private readonly ColourConverter _converter = ColourConverter.ToGreyOrRgb(controls.Format);
    private readonly Mat _whole = new(), _raw = new(), _cleaned = new(), _levelled = new();

    /// <summary>Fills the viewport's target in an 8-bit BGR canvas.</summary>
    public void Paint(ShownFrame pair, Mat canvas)
    {
        Stretch stretch = controls.Stretch;
        Picture cleaned = _converter.Convert(pair.Cleaned.Picture);
        stretch.Follow(cleaned);
        Fit(Whole(pair.Cleaned, cleaned), _cleaned);
        if (controls.View != View.Cleaned)
        {
            Fit(Whole(pair.Raw, _converter.Convert(pair.Raw.Picture)), _raw);
        }

        Rect target = controls.Viewport.Target;
        int divider = (int)(controls.Divider * target.Width);
        if (controls.View == View.Split && divider > 0)
        {
            using Mat from = _raw.ColRange(0, divider), to = _cleaned.ColRange(0, divider);
            from.CopyTo(to);
        }

        if (controls.View == View.Removed)
        {
            Cv2.AddWeighted(_raw, RemovedGain * stretch.Gain, _cleaned, -RemovedGain * stretch.Gain, 128, _levelled,
                MatType.CV_8U);
        }
        else
        {
            (controls.View == View.Raw ? _raw : _cleaned)
                .ConvertTo(_levelled, MatType.CV_8U, stretch.Gain, -stretch.Black * stretch.Gain);
        }

        // Grey fills all three channels, and alpha none.
        using Mat picture = new(canvas, target);
        int step = _levelled.Channels() < 3 ? 0 : 1;
        Cv2.MixChannels([_levelled], [picture], [0, 0, step, 1, 2 * step, 2]);
        if (controls.View == View.Split)
        {
            Cv2.Line(picture, divider, 0, divider, target.Height, Scalar.White);
        }
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([_converter, _whole, _raw, _cleaned, _levelled], part => part.Dispose());

    // Grey or BGR at the frame's own depth, until the next call.
    private Mat Whole(Frame frame, Picture converted)
    {
        if (frame.Picture.Format is { Layout: Layout.Grey, HasAlpha: false })
        {
            return frame.Mat;
        }

        Mats.Merge(converted, _whole);
        return _whole;
    }

    // Averaging over whole areas would hide the very noise that is to be judged.
    private void Fit(Mat whole, Mat fitted)
    {
        (Rect source, Rect target) = (controls.Viewport.Source, controls.Viewport.Target);
        using Mat part = new(whole, source);
        Cv2.Resize(part, fitted, target.Size,
            interpolation: target.Width % source.Width == 0 ? InterpolationFlags.Nearest : InterpolationFlags.Linear);
    }
}
