using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Sinks;

/// <summary>Tells the user what an output cannot keep.</summary>
internal static class Losses
{
    public static void Tell(SinkRequest request, string loss) =>
        request.Warn($"{(request.Path == "-" ? "Standard output" : $"'{request.Path}'")} {loss}");

    /// <summary>For outputs that hold nothing but frames.</summary>
    public static void TellCompanions(SinkRequest request)
    {
        ClipDetails details = request.Clip.Details;
        List<string> lost = [.. details.Companions?.Streams.Select(stream => stream.ToString()) ?? []];
        lost.AddRange(details.Companions is { HasChapters: true } ? ["the chapters"] : []);
        if (lost.Count > 0)
        {
            Tell(request, $"holds frames alone. Left out: {string.Join(", ", lost)}.");
        }
    }

    /// <summary>For outputs that have no place for a rate.</summary>
    public static void TellRate(SinkRequest request)
    {
        if (request.Clip.FrameCount != 1 && (request.Clip.RateIsKnown || request.Encoding.PlaybackRate is not null))
        {
            Rational rate = request.Clip.TrueRate ?? request.Encoding.PlaybackRate ?? request.Clip.Rate;
            Tell(request, $"holds no rate. The clip's is {rate.Value.ToText()} fps.");
        }
    }

    /// <summary>For outputs that hold one rate and no other.</summary>
    public static void TellTrueRate(SinkRequest request)
    {
        if (request.Clip.TrueRate is { } taken && taken != (request.Encoding.PlaybackRate ?? request.Clip.Rate))
        {
            Tell(request, $"holds the rate to play at, but not that the frames were taken at {taken.Value.ToText()} "
                + "fps. A .tif, .mkv or .mp4 keeps both.");
        }
    }

    /// <summary>For all that the clip has and the output has no place for. A part leaves it to the join.</summary>
    public static void TellMetadata(SinkRequest request, MetadataKinds kept)
    {
        foreach (string loss in request.Clip.Details.Part is null ? LostMetadata(request.Clip, kept) : [])
        {
            Tell(request, loss);
        }
    }

    /// <summary>For what differs between the clip's frames and those that are stored.</summary>
    public static void TellFormat(SinkRequest request, FrameFormat stored)
    {
        FrameFormat clip = request.Clip.Format;
        clip = request.Clip.Details.IsForShowing ? stored with { Width = clip.Width, Height = clip.Height } : clip;
        bool isColour = clip.Layout != Layout.Grey;
        string?[] changes =
        [
            stored.BitDepth < clip.BitDepth ? $"{clip.BitDepth} bits become {stored.BitDepth}" : null,
            clip.HasAlpha && !stored.HasAlpha ? "alpha is left out" : null,
            clip.Layout == Layout.Bayer && stored.Layout is Layout.Rgb or Layout.Yuv
                ? "the Bayer mosaic is demosaiced"
                : null,
            clip.Layout is Layout.Rgb or Layout.Bayer && stored.Layout == Layout.Yuv ? "RGB becomes YUV" : null,
            clip.Layout == Layout.Yuv && stored.Layout == Layout.Rgb ? "YUV becomes RGB" : null,
            clip.Layout == Layout.Yuv && stored.Layout == Layout.Grey ? "colour is left out" : null,
            isColour && (stored.ChromaShiftX > clip.ChromaShiftX || stored.ChromaShiftY > clip.ChromaShiftY)
                ? $"chroma is subsampled to {FormatWords.Subsampling(stored)}"
                : null,
            (stored.Width, stored.Height) != (clip.Width, clip.Height)
                ? $"{clip.Width}x{clip.Height} becomes {stored.Width}x{stored.Height} at the right and bottom edges, "
                    + "since the encoder takes no odd count of rows or columns" : null,
        ];
        if (changes.Any(change => change is not null))
        {
            Tell(request, $"cannot hold these frames as they are: {string.Join("; ", changes.OfType<string>())}. "
                + $"A {(clip.Layout == Layout.Bayer ? ".tif" : "lossless .mkv")} keeps them.");
        }
    }

    private static IEnumerable<string> LostMetadata(ClipInfo clip, MetadataKinds kept)
    {
        ClipDetails details = clip.Details;
        bool Lacks(MetadataKinds kind) => !kept.HasFlag(kind);

        string axes = Axis.Names(ArrayShape.Of(clip, clip.FrameCount ?? 1).Where(axis => axis.Name != Axis.Unnamed))
            + (clip.Format.PlaneCount > 1 ? "YXS" : "YX");
        if (details.Shape is { IsReordered: true } shape)
        {
            yield return $"has its axes in the order {axes}, not {shape.Order} as the input has.";
        }
        else if (clip.Axes.Layers > 1 && Lacks(MetadataKinds.AxisNames)
            && details.Shape?.Stored.All(axis => axis.Name == Axis.Unnamed) != true)
        {
            yield return $"has no place for its axes' names. Read it with --axes {axes}.";
        }

        if (details.Calibration is { IsScale: true } scale
            && Lacks(scale.MicronsPerUnit is null ? MetadataKinds.AnyUnit : MetadataKinds.PixelSize))
        {
            double size = (scale.MicronsPerUnit ?? 1) / scale.Across.Value;
            string unit = scale.MicronsPerUnit is null ? CameraRecord.Name(scale.UnitName)! : "µm";
            yield return $"has no place for the pixel size, {size.ToText(6)} {unit}. A .tif keeps it.";
        }

        if (details.ChannelNames.Select(CameraRecord.Name).OfType<string>().ToArray() is [_, ..] names
            && Lacks(MetadataKinds.ChannelNames))
        {
            yield return $"has no place for the channels' names ({string.Join(", ", names)}). An .ome.tif keeps them.";
        }

        if (details.FitsCards is not null && Lacks(MetadataKinds.FitsCards))
        {
            yield return "has no place for the FITS header's cards. A .fits keeps them.";
        }

        if (details.ValueScale is (var zero, var gain, _) && Lacks(MetadataKinds.ValueScale))
        {
            yield return $"holds the stored samples, but not that each stands for {zero.ToText(9)} plus "
                + $"{gain.ToText(9)} times its value. A plain .tif, a .fits or an .h5 keeps that.";
        }
    }
}
