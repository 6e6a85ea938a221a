using System.Globalization;
using System.Text.Json;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Reports;

namespace VideoDenoise.Cli.Comparing;

/// <summary>Writes a comparison as a table or as JSON.</summary>
internal static class ComparisonText
{
    public static IEnumerable<string> Table(Comparison comparison, bool perFrame)
    {
        yield return $"{"frame",-8}{"PSNR dB",9}{"SSIM",9}{"MAE",11}{"NCD",9}";
        for (int i = 0; perFrame && i < comparison.Frames.Count; i++)
        {
            yield return Row($"{i}", comparison.Frames[i]);
        }

        yield return Row("overall", comparison.Overall);

        string Row(string name, Score score) =>
            $"{name,-8}{Number(score.Psnr(comparison.Peak), "F3"),9}{Number(score.Ssim, "F5"),9}"
            + $"{Number(score.Mae, "F3"),11}{Number(score.Ncd, "F5"),9}";
    }

    public static byte[] ToJson(Comparison comparison, bool perFrame) => Json.Document(json =>
    {
        json.WriteNumber("width", comparison.Width);
        json.WriteNumber("height", comparison.Height);
        json.WriteString("layout", comparison.Layout.ToString().ToLowerInvariant());
        json.WriteNumber("bit_depth", comparison.BitDepth);
        json.WriteNumber("frames", comparison.Frames.Count);
        Write(json, comparison.Overall, comparison.Peak);
        if (perFrame)
        {
            json.WriteStartArray("per_frame");
            foreach ((int index, Score score) in comparison.Frames.Index())
            {
                json.WriteStartObject();
                json.WriteNumber("index", index);
                Write(json, score, comparison.Peak);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    });

    public static string Number(double value, string format) =>
        double.IsInfinity(value) ? "inf" : value.ToString(format, CultureInfo.InvariantCulture);

    private static void Write(Utf8JsonWriter json, Score score, double peak)
    {
        json.WriteMeasure("psnr", score.Psnr(peak));
        json.WriteMeasure("ssim", score.Ssim);
        json.WriteMeasure("mae", score.Mae);
        json.WriteMeasure("ncd", score.Ncd);
    }
}
