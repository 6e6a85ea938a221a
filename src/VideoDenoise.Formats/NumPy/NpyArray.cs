using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

/// <summary>
/// An array taken as a clip: frames first. With four axes or more, a last one of up to 4 is a pixel's channels.
/// </summary>
internal sealed record NpyArray(ClipInfo Info, ArrayShape Shape)
{
    public static NpyArray Of(SourceRequest request, NpyHeader header)
    {
        (string name, long[] sizes) = (request.Path, header.Shape);
        AxisOrder? order = request.Reading.Axes;
        bool hasPixels = order is null
            ? sizes is [_, _, _, .., >= 1 and <= 4]
            : order.KeepsFrames && order.Terms[^1].Name == Axis.Sample;
        if (hasPixels && sizes is not [_, _, .., >= 1 and <= 4])
        {
            throw order!.Misfit(name, sizes);
        }

        int planes = hasPixels ? (int)sizes[^1] : 1;
        if (sizes[..^(hasPixels ? 1 : 0)] is not [.. var outer, var height, var width])
        {
            throw new DenoiseException($"'{name}' has no rows and columns. Save an array of frames, rows, columns.");
        }

        Limits.CheckSize(name, width, height);
        Layout layout = planes >= 3 ? Layout.Rgb : Layout.Grey;
        FrameFormat format = header.Samples.Format((int)width, (int)height, layout) with { HasAlpha = planes % 2 == 0 };
        format = Limits.Check(name, Like(format, request.ExpectedFormat));
        ArrayShape shape = AxisRule.Settle(request, Array.ConvertAll(outer, size => new Axis(Axis.Unnamed, size)), format);
        shape.EndsInChannel = hasPixels;
        StoredLimits.CheckFrames(name, shape.Frames);

        header.Samples.TellNarrowing(request);
        if (order is null && sizes is [_, _, 3 or 4])
        {
            request.Warn($"'{name}' is read frames first, as {sizes[0]} frames of {width}x{height}. If it is one "
                + "colour image, give --axes YXS.");
        }

        if (order is null && format.HasAlpha)
        {
            request.Warn($"'{name}' has {planes} samples a pixel. The last is taken as alpha, and is not cleaned. "
                + "If they are channels, give --axes TYXC.");
        }

        ClipInfo info = new(format, IndexedSource.AssumedRate)
        {
            RateIsKnown = false,
            FrameCount = shape.Frames,
            Axes = shape.Axes,
            Details = new() { Kind = "NumPy array", Shape = shape, SeriesCount = shape.Positions },
        };
        return new(info, shape);
    }

    // An array has no place for a depth of 9 to 15 bits, or for a mosaic's pattern.
    private static FrameFormat Like(FrameFormat own, FrameFormat? expected) =>
        expected is { Layout: not Layout.Yuv } && StoredType.Of(expected) == StoredType.Of(own)
        && (expected.Width, expected.Height, expected.PlaneCount) == (own.Width, own.Height, own.PlaneCount)
            ? expected
            : own;
}
