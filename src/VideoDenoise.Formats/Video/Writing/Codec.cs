using System.Text;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>A video encoder, with the pixel formats that it is to choose from.</summary>
internal sealed class Codec
{
    private const double DefaultCrf = 16, HighestCrf = 51;

    // FFV1 takes all our formats but these.
    private static readonly string[] NotInFfv1 =
        ["rgb24", "bgr24", "rgb0", "rgba", "gbrp", "gbrap", "ya16le", "gray14le", "rgb48le", "rgba64le", "yuva422p12le",
            "yuva444p12le"];
    private static readonly string[] LosslessCodecs =
        [Container.Lossless, "ffvhuff", "huffyuv", "utvideo", "magicyuv", "rawvideo", "png"];

    private readonly SinkRequest _request;

    public Codec(SinkRequest request, Container container)
    {
        _request = request;
        Name = request.Codec switch
        {
            null => container.Codec,
            "h264" => Container.H264,
            "hevc" or "h265" => "libx265",
            var name => name
        };
        string? help = Name == Container.Lossless || (request.Codec is null && request.Crf != 0) ? null : Help();
        if (request.Crf is not null && help?.Contains(" -crf ", StringComparison.Ordinal) != true
            && Name != Container.H264)
        {
            throw new UsageException(
                $"--crf means nothing to {Name}, which writes '{request.Path}'. Leave it out, or add --codec libx264.");
        }

        if (request.Crf < 0 || (request.Crf > HighestCrf && IsX26x))
        {
            throw new UsageException(
                $"--crf is out of range for {Name}. Give 0 to {HighestCrf}: lower is better and larger.");
        }

        string[]? listed =
            help?.Split(
                '\n').FirstOrDefault(line =>
                    line.Contains("Supported pixel formats:", StringComparison.Ordinal))?.Split(
                        ' ', StringSplitOptions.TrimEntries);
        Formats = [.. PixelFormat.All.Where(format => format.Layout != Layout.Bayer).Where(format =>
            Name == Container.Lossless ? !NotInFfv1.Contains(format.Name) && !format.IsJpeg
            : help is null ? format.Name == "yuv420p" // All that ordinary players open.
            : Name == "rawvideo"
                ? format.Name is "bgr24" or "bgra" or "gray" or "yuv420p" // Containers name few raw formats.
            : listed?.Contains(format.Name) == true && format.IsJpeg == (Name == "mjpeg"))];
        if (Formats.Count == 0)
        {
            throw new DenoiseException(
                $"The encoder {Name} takes no pixel format that VideoDenoise can give it. Choose another --codec.");
        }
    }

    public string Name { get; }

    public IReadOnlyList<PixelFormat> Formats { get; }

    public bool IsLossless => LosslessCodecs.Contains(Name);

    /// <summary>Whether subsampled frames must be a whole number of chroma samples.</summary>
    public bool NeedsEvenSize =>
        IsX26x || Name is "libsvtav1" or "utvideo" or "huffyuv" or "ffvhuff"
            || Name.StartsWith("h264_", StringComparison.Ordinal);

    private bool IsX26x => Name is Container.H264 or "libx264rgb" or "libx265";

    public List<string> Arguments(FrameFormat stored)
    {
        List<string> arguments = ["-c:v", Name];
        if (Name == Container.Lossless)
        {
            // Version 3 has checksums and slices for threads, but FFmpeg 5 loses chroma at the edge of slices that
            // split a sample.
            bool splitsEvenly = stored is { Width: >= 16, Height: >= 16 }
                && stored.Width % (1 << stored.ChromaShiftX) == 0 && stored.Height % (1 << stored.ChromaShiftY) == 0;
            arguments.AddRange(["-level", splitsEvenly ? "3" : "1", "-g", "1"]);
        }

        arguments.AddRange((_request.Crf ?? (IsX26x ? DefaultCrf : null)) is { } crf ? ["-crf", crf.ToText()] : []);
        arguments.AddRange(Name is "mjpeg" or "mpeg4" or "mpeg2video" ? ["-q:v", "2"] : []);
        arguments.AddRange(
            !IsX26x ? [] : _request.Live ? ["-preset", "superfast", "-tune", "zerolatency"] : ["-preset", "fast"]);
        arguments.AddRange(
            stored.Fields != FieldOrder.Progressive
                && (Name is Container.H264 or "mpeg2video" or "mpeg4" or "prores_ks")
            ? ["-flags", "+ildct+ilme"]
            : []);
        return arguments;
    }

    private string Help()
    {
        using ChildProcess ffmpeg = new("ffmpeg", ["-h", $"encoder={Name}"]);
        string help = Encoding.UTF8.GetString(ffmpeg.ReadToEnd(default));
        return help.StartsWith("Encoder ", StringComparison.Ordinal) ? help
            : throw new DenoiseException(
                $"This ffmpeg has no encoder '{Name}'. Choose another --codec: ffmpeg -encoders lists them.");
    }
}
