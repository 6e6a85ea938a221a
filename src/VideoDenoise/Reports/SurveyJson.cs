using System.Text.Json;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Reports;

/// <summary>A <see cref="Survey"/> as <c>info --json</c> gives it.</summary>
internal static class SurveyJson
{
    public static byte[] Of(string input, Survey survey) => Json.Document(json =>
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
        json.WriteExact("fps", survey.Rate?.Value);
        json.WriteExact("saved_fps", clip.RateIsKnown ? clip.Rate.Value : null);
        json.WriteExact("original_fps", details.OriginalRate?.Value);
        json.WriteExact("true_fps", clip.TrueRate?.Value);
        json.WriteExact("frames", survey.Frames);
        json.WriteExact("duration_s", survey.Duration is { } seconds ? Math.Round(seconds, 12) : null);
        json.WriteExact("pixel_um", survey.PixelMicrons);
        json.WriteNumber("series", details.SeriesCount);
        json.WriteString("camera", details.Camera.Model);
        json.WriteExact("exposure_s", details.Camera.Exposure);
        json.WriteExact("trigger_frame", details.Camera.TriggerFrame);
        WriteSamples(json, survey.Samples);
        json.WriteNoise(survey.Noise[0]);
        json.WriteLayers(clip.Axes, survey.Noise);
        json.WriteString("damage", survey.Damage);
        WriteHistory(json, details.History);
        WritePart(json, details.Part);
    });

    private static void WriteSamples(Utf8JsonWriter json, Extremes samples)
    {
        json.WriteStartObject("samples");
        json.WriteNumber("frames_read", samples.Pictures);
        json.WriteExact("least", samples.Least);
        json.WriteExact("greatest", samples.Greatest);
        json.WriteExact("clipped_low", samples.ShareAtBottom);
        json.WriteExact("clipped_high", samples.ShareAtTop);
        json.WriteEndObject();
    }

    private static void WritePart(Utf8JsonWriter json, PartRecord? part)
    {
        if (part is null)
        {
            json.WriteNull("part");
            return;
        }

        json.WriteStartObject("part");
        json.WriteNumber("number", part.Share.Number);
        json.WriteNumber("count", part.Share.Count);
        json.WriteNumber("start", part.Start);
        json.WriteNumber("frames", part.Frames);
        json.WriteString("source", part.Source);
        json.WriteEndObject();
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
}
