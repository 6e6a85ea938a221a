using System.Globalization;
using System.Text.Json;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Reports;

/// <summary>A <see cref="Survey"/> as lines to read, or as JSON.</summary>
internal static class SurveyText
{
    public static string Table(Survey survey)
    {
        ClipInfo clip = survey.Clip;
        FrameFormat format = survey.Clip.Format;
        ClipDetails details = survey.Clip.Details;
        (string Name, string? Value)[] rows =
        [
            ("format", details.Kind),
            ("size", $"{format.Width}x{format.Height}"),
            ("layout", FormatWords.Layout(format) + Interlacing(format.Fields)),
            ("depth", format.SampleType == SampleType.Unsigned ? $"{format.BitDepth} bits" : format.SampleName),
            ("values", details.ValueScale is { } scale
                ? $"{scale.Zero.ToText(9)} plus {scale.Gain.ToText(9)} times the stored sample"
                : null),
            ("axes", clip.Axes.Layers > 1 ? $"{clip.Axes} at each time" : null),
            ("series", details.SeriesCount > 1 ? $"{details.SeriesCount} in the file" : null),
            ("pixel size", PixelMicrons(details) is { } microns ? $"{microns.ToText(6)} µm" : null),
            ("colour", Colour(format, details.Colour)),
            ("pixel aspect", clip.PixelAspect is { Value: not 1 } aspect ? Ratio(aspect) : null),
            ("rotation", Rotation(details.Orientation)),
            ("rate", survey.Rate is { } rate ? Fps(rate) : "not recorded"),
            ("saved at", details.RecordedRate is null ? null : Fps(clip.Rate)),
            ("retimed from", details.OriginalRate is { } original ? Fps(original) : null),
            ("frames", survey.Frames is null ? "unknown" : $"{survey.Frames}"),
            ("duration", survey.Duration is { } seconds ? Duration(seconds) : null),
            ("also holds", details.Companions is { } companions ? Listed(companions) : null),
            .. details.History.Select(step => ("made by", $"{step}")),
            .. clip.Axes.Layers > 1 ? LayerRows(survey) : NoiseRows(survey.Noise[0], format),
        ];
        return string.Concat(rows.Where(row => row.Value is not null).Select(row => $"{row.Name,-14}{row.Value}\n"));
    }

    public static byte[] ToJson(string input, Survey survey) => Json.Document(json =>
    {
        ClipInfo clip = survey.Clip;
        FrameFormat format = survey.Clip.Format;
        ClipDetails details = survey.Clip.Details;
        json.WriteString("input", Passwords.Hide(input));
        json.WriteString("format", details.Kind);
        json.WriteNumber("width", format.Width);
        json.WriteNumber("height", format.Height);
        json.WriteString("layout", $"{format.Layout}".ToLowerInvariant());
        json.WriteString("subsampling", format.Layout == Layout.Yuv ? FormatWords.Subsampling(format) : null);
        json.WriteString("bayer_pattern",
            format.Layout == Layout.Bayer ? $"{format.Pattern}".ToLowerInvariant() : null);
        json.WriteBoolean("alpha", format.HasAlpha);
        json.WriteNumber("bit_depth", format.BitDepth);
        json.WriteString("sample_type", $"{format.SampleType}".ToLowerInvariant());
        json.WriteString("range", format.LimitedRange ? "limited" : "full");
        json.WriteString("matrix",
            format.Layout == Layout.Yuv ? details.Colour.Matrix ?? ColourNames.Of(format.Matrix) : null);
        json.WriteString("fields", format.Fields switch
        {
            FieldOrder.TopFirst => "top_first",
            FieldOrder.BottomFirst => "bottom_first",
            _ => "progressive",
        });
        json.WriteString("pixel_aspect", clip.PixelAspect?.ToString());
        json.WriteNumber("rotation", details.Orientation.Degrees);
        json.WriteString("rate", survey.Rate?.ToString());
        WriteExact(json, "fps", survey.Rate?.Value);
        WriteExact(json, "saved_fps", clip.RateIsKnown ? clip.Rate.Value : null);
        WriteExact(json, "original_fps", details.OriginalRate?.Value);
        WriteExact(json, "frames", survey.Frames);
        WriteExact(json, "duration_s", survey.Duration is { } seconds ? Math.Round(seconds, 12) : null);
        WriteExact(json, "pixel_um", PixelMicrons(details));
        json.WriteNumber("series", details.SeriesCount);
        json.WriteNoise(survey.Noise[0]);
        json.WriteLayers(clip.Axes, survey.Noise);
        json.WriteString("damage", survey.Damage);
        WriteHistory(json, details.History);
    });

    private static string Fps(Rational rate) =>
        $"{rate.Value.ToText()} fps{(rate.Denominator == 1001 ? $" ({rate})" : "")}";

    private static double? PixelMicrons(ClipDetails details) =>
        (details.Calibration?.MicronsPerUnit / details.Calibration?.Across.Value)?.ToDigits(7);

    private static IEnumerable<(string, string?)> LayerRows(Survey survey) => survey.Noise.Select((noise, layer) => (
        layer == 0 ? "noise" : "",
        (string?)$"{survey.Clip.Axes.NameOf(layer)}: sigma {(noise is null ? "not measured" : Level(noise.Sigma))}"));

    // Floats may have any scale.
    private static string Level(double value, int places = 2) =>
        Math.Abs(value) is 0 or >= 0.1 ? value.ToText(places) : value.ToString("G3", CultureInfo.InvariantCulture);

    private static string Ratio(Rational ratio) => $"{ratio.Numerator}:{ratio.Denominator}";

    private static string Duration(double seconds) =>
        seconds < 1 ? $"{(1000 * seconds).ToText()} ms" : $"{seconds.ToText()} s";

    private static string Interlacing(FieldOrder fields) => fields switch
    {
        FieldOrder.TopFirst => ", interlaced, top field first",
        FieldOrder.BottomFirst => ", interlaced, bottom field first",
        _ => "",
    };

    private static string? Colour(FrameFormat format, ColourTags tags) =>
        format.Layout == Layout.Yuv || format.LimitedRange
            ? $"{(format.LimitedRange ? "limited" : "full")} range, matrix {tags.Matrix ?? "unspecified"}"
            : null;

    private static string? Rotation(Orientation orientation) => orientation == default
        ? null
        : $"{orientation.Degrees} degrees anticlockwise{(orientation.Flipped ? ", mirrored" : "")}";

    private static string Listed(Companions companions)
    {
        IEnumerable<string> streams = companions.Streams.Select(stream => $"{stream}");
        return string.Join(", ", companions.HasChapters ? streams.Append("chapters") : streams);
    }

    private static (string, string?)[] NoiseRows(MeasuredNoise? noise, FrameFormat format)
    {
        if (noise is null)
        {
            return [("noise", "not measured")];
        }

        int places = format.SampleType == SampleType.Float ? 2 : 0;
        string AtLevel(NoiseAtLevel point) => $"{Level(point.Sigma)} at {Level(point.Level, places)}";
        IEnumerable<string> channels = noise.Channels.Select(channel => $"{channel.Name} {Level(channel.Sigma)}");
        string byChannel = noise.Channels.Count > 1 ? $" ({string.Join(", ", channels)})" : "";
        string? byLevel = noise.Channels is [{ ByBrightness: [var dark, .., var bright] }, ..]
            ? $"{AtLevel(dark)}, {AtLevel(bright)}"
            : null;
        return
        [
            ("noise", $"sigma {Level(noise.Sigma)}{(format.FitsUInt16 ? $" of {format.MaxValue}" : "")}{byChannel}"),
            ("by level", byLevel),
            ("impulses", $"{(100 * noise.ImpulseShare).ToText(2)}% of pixels"),
            ("hot pixels", $"{noise.HotPixels}"),
        ];
    }

    private static void WriteHistory(Utf8JsonWriter json, IReadOnlyList<Processing> history)
    {
        json.WriteStartArray("history");
        foreach (Processing step in history)
        {
            json.WriteStartObject();
            json.WriteString("version", step.Version);
            json.WriteStartObject("options");
            foreach (var option in step.Settings.GroupBy(setting => setting.Name, setting => setting.Value))
            {
                json.WriteString(option.Key, string.Join(' ', option));
            }

            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    // Six decimals would not hold a microsecond clip's duration.
    private static void WriteExact(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
