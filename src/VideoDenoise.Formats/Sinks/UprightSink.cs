using OpenCvSharp;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Sinks;

/// <summary>
/// Turns the frames themselves, for an output that cannot flag how they are to be shown. No sample changes.
/// </summary>
internal sealed class UprightSink : IFrameSink
{
    private readonly IFrameSink _sink;
    private readonly Frame _turned;
    private readonly bool _transposes, _flipsRows, _flipsColumns;

    private UprightSink(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        (ClipInfo clip, FrameFormat format, Orientation orientation) =
            (request.Clip, request.Clip.Format, request.Clip.Details.Orientation);

        // Any of the eight orientations is a transposition or none, and then flips.
        _transposes = orientation.Degrees % 180 != 0;
        _flipsRows = orientation.Degrees is 90 or 180 ^ (orientation.Flipped && !_transposes);
        _flipsColumns = orientation.Degrees is 180 or 270 ^ (orientation.Flipped && _transposes);
        if (_transposes)
        {
            format = format with
            {
                Width = format.Height,
                Height = format.Width,
                ChromaShiftX = format.ChromaShiftY,
                ChromaShiftY = format.ChromaShiftX,
                Fields = FieldOrder.Progressive,
                Pattern = format.Pattern switch
                {
                    BayerPattern.Grbg => BayerPattern.Gbrg,
                    BayerPattern.Gbrg => BayerPattern.Grbg,
                    var same => same
                },
            };
        }

        (bool swapsColumns, bool swapsRows) =
            (_flipsColumns && format.Width % 2 == 0, _flipsRows && format.Height % 2 == 0);
        format = format with
        {
            Pattern = format.Layout == Layout.Bayer
                ? (BayerPattern)((int)format.Pattern ^ (swapsColumns ? 1 : 0) ^ (swapsRows ? 2 : 0))
                : default,
            Fields = swapsRows && format.Fields != FieldOrder.Progressive
                ? (FieldOrder)(3 - (int)format.Fields)
                : format.Fields,
        };
        Rational? aspect = _transposes ? clip.PixelAspect?.Inverse : clip.PixelAspect;
        _sink = create(
            request
                with
            {
                Clip = clip
                with
                {
                    Format = format,
                    PixelAspect = aspect,
                    Details = clip.Details with { Orientation = default }
                }
            });
        _turned = new(format);
        Losses.Tell(request,
            $"cannot flag the input's rotation, so the frames themselves are turned by {orientation.Degrees} "
                + $"degrees{(orientation.Flipped ? " and mirrored" : "")}.");
    }

    /// <summary>
    /// The sink that <paramref name="create"/> makes, behind one that turns the frames if they need it.
    /// </summary>
    public static IFrameSink Around(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        ClipInfo clip = request.Clip;
        if (clip.Details.Orientation == default)
        {
            return create(request);
        }

        // No format has 4:1:1 on its side.
        if (clip.Details.Orientation.Degrees % 90 == 0
            && Math.Abs(clip.Format.ChromaShiftX - clip.Format.ChromaShiftY) < 2)
        {
            return new UprightSink(request, create);
        }

        Losses.Tell(
            request,
            $"cannot flag the input's rotation by {clip.Details.Orientation.Degrees} degrees. The frames are "
                + "written unturned.");
        return create(request with { Clip = clip with { Details = clip.Details with { Orientation = default } } });
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        for (int plane = 0; plane < frame.Picture.Format.PlaneCount; plane++)
        {
            using Mat source = View(frame.Picture, plane), target = View(_turned.Picture, plane);
            if (_transposes)
            {
                Cv2.Transpose(source, target);
            }

            if (_flipsRows || _flipsColumns)
            {
                Cv2.Flip(_transposes ? target : source, target,
                    !_flipsColumns ? FlipMode.X : !_flipsRows ? FlipMode.Y : FlipMode.XY);
            }
        }

        (_turned.Timestamp, _turned.Index) = (frame.Timestamp, frame.Index);
        _sink.Write(_turned, cancellation);
    }

    public void Complete() => _sink.Complete();

    public void Dispose()
    {
        _sink.Dispose();
        _turned.Dispose();
    }

    private static unsafe Mat View(Picture picture, int plane)
    {
        MatType type = picture.Format.BitDepth > 8 ? MatType.CV_16UC1 : MatType.CV_8UC1;
        return Mat.FromPixelData(picture[plane].Height, picture[plane].Width, type,
            (nint)picture[plane].Pointer<byte>(0), picture[plane].Stride);
    }
}
