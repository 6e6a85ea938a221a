using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Cli.Comparing;

/// <summary>
/// Brings two clips' frames to common ground, and scores them. It is set up from the first frame of each.
/// </summary>
internal sealed class FrameComparer : IDisposable
{
    private readonly ColourConverter _truth;
    private readonly ColourConverter _result;
    private readonly Scorer _scorer;
    private readonly bool _asStored;
    private readonly double _storedGain;
    private readonly double _rgbGain;

    public FrameComparer(Picture truth, Picture result, StripeWorkers workers, Action<string> warn)
    {
        FrameFormat a = truth.Format, b = result.Format;

        // A file that names no matrix, as Y4M never does, is taken to have the other's.
        a = a.Matrix == ColourMatrix.Unspecified && a.Layout == Layout.Yuv ? a with { Matrix = b.Matrix } : a;
        b = b.Matrix == ColourMatrix.Unspecified && b.Layout == Layout.Yuv ? b with { Matrix = a.Matrix } : b;
        _asStored = FormOf(a) == FormOf(b);
        Layout = _asStored ? a.Layout : Layout.Rgb;

        int resultDepth = RealDepth(result, a.BitDepth);
        BitDepth = RealDepth(truth, b.BitDepth);
        _rgbGain = Peak / ((1 << resultDepth) - 1);
        _storedGain = a.LimitedRange ? Math.ScaleB(1, BitDepth - resultDepth) : _rgbGain;
        if (a.BitDepth != b.BitDepth)
        {
            warn($"The truth has {a.BitDepth} bits and the result {b.BitDepth}. " + (resultDepth == BitDepth
                ? $"Both hold {BitDepth}-bit values, which are compared as they are."
                : "The result is scaled to the truth's depth."));
        }

        _truth = ColourConverter.ToRgb(a);
        _result = ColourConverter.ToRgb(b);
        _scorer = new(Peak, workers);
    }

    /// <summary>
    /// The planes that are compared: the clips' own where they store the same ones, and otherwise RGB.
    /// </summary>
    public Layout Layout { get; }

    public int BitDepth { get; }

    public double Peak => (1 << BitDepth) - 1;

    public Score Score(Picture truth, Picture result)
    {
        (ScaledPicture a, ScaledPicture b) = ToCommonScale(truth, result);
        return _scorer.Colours(a, b)
            + (_asStored ? _scorer.Samples(new(truth), new(result, _storedGain)) : _scorer.Samples(a, b));
    }

    /// <summary>Both as RGB in the truth's units, until the next call.</summary>
    public (ScaledPicture Truth, ScaledPicture Result) ToCommonScale(Picture truth, Picture result) =>
        (new(_truth.Convert(truth)), new(_result.Convert(result), _rgbGain));

    public void Dispose()
    {
        _truth.Dispose();
        _result.Dispose();
    }

    // A mosaic written to a file that cannot say so comes back as grey, with the same samples.
    private static (Layout, int, int, bool, float) FormOf(FrameFormat format) => format.Layout == Layout.Yuv
        ? (Layout.Yuv, format.ChromaShiftX, format.ChromaShiftY, format.LimitedRange, new YuvMatrix(format).Kr)
        : (format.Layout == Layout.Bayer ? Layout.Grey : format.Layout, 0, 0, format.LimitedRange, 0);

    // Formats such as PNG have only 16 bits for a camera's 10 to 14, whose values we write unstretched.
    private static int RealDepth(Picture picture, int otherDepth)
    {
        FrameFormat format = picture.Format;
        bool Fits(int plane) => Enumerable.Range(0, format.Height)
            .All(y => !picture[plane].Row<ushort>(y).ContainsAnyInRange((ushort)(1 << otherDepth), ushort.MaxValue));
        bool unstretched = otherDepth > 8 && otherDepth < format.BitDepth && format.Layout != Layout.Yuv
            && Enumerable.Range(0, format.ColourPlanes).All(Fits);
        return unstretched ? otherDepth : format.BitDepth;
    }
}
