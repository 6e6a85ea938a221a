using System.Text.Json;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;
using VideoDenoise.Timing;

namespace VideoDenoise.Reports;

/// <summary>
/// The <c>--report</c> file. Members may be added within a format version; none is removed or changed.
/// </summary>
internal static class Report
{
    public static byte[] ToJson(RunSummary run) => Json.Document(json =>
    {
        json.WriteString("input", Passwords.Hide(run.Input));
        json.WriteString("output", run.Output);
        json.WriteString("filter", run.Filter);
        json.WriteNumber("width", run.Context.Format.Width);
        json.WriteNumber("height", run.Context.Format.Height);
        json.WriteNumber("bit_depth", run.Context.Format.BitDepth);
        json.WriteNumber("frames", run.Frames);
        json.WriteNumber("dropped", run.Dropped);
        json.WriteNumber("lost", run.Lost);
        json.WriteNumber("unrecorded", run.Unrecorded);
        json.WriteNumber("raw_unrecorded", run.RawUnrecorded);
        json.WriteMeasure("seconds", run.Elapsed.TotalSeconds);
        json.WriteMeasure("fps", run.Fps);
        json.WriteNumber("threads", run.Context.Workers.Threads);
        json.WriteNumber("vector_bits", run.Context.VectorBits);
        json.WriteString("bottleneck", run.Bottleneck);
        json.WriteBoolean("interrupted", run.Interrupted);
        json.WriteString("damage", run.Damage is null ? null : Passwords.Hide(run.Damage, run.Input));
        json.WriteStartObject("stages");
        WriteStage(json, "capture", run.Log.Capture);
        WriteStage(json, "filter", run.Log.Filter);
        WriteStage(json, "encode", run.Log.Encode);
        WriteStage(json, "latency", run.Log.Latency);
        json.WriteEndObject();
        json.WriteNoise(run.Noise);
        json.WriteLayers(run.Axes, run.LayerNoise);
        WriteRemoved(json, run);
        json.WriteString("version", Processing.OurVersion);
    });

    private static void WriteRemoved(Utf8JsonWriter json, RunSummary run)
    {
        if (run.Removed is not { } removed)
        {
            json.WriteNull("removed");
            return;
        }

        json.WriteStartObject("removed");
        json.WriteMeasure("rms", removed.Rms);
        json.WriteMeasure("mean", removed.Mean);
        json.WriteMeasure("changed_share", removed.ChangedShare);
        json.WriteMeasure("noise_sigma", run.Findings?.Sigma ?? double.NaN);
        json.WriteMeasure("replaced_share", run.Findings?.ReplacedShare ?? double.NaN);
        json.WriteString("warning", RemovalText.Warning(run));
        json.WriteNumber("frames_with_loss", removed.FramesWithLoss);
        json.WriteStartArray("worst_places");
        foreach (Loss loss in removed.Losses)
        {
            json.WriteStartObject();
            json.WriteNumber("frame", loss.Frame);
            json.WriteNumber("x", loss.Place.X);
            json.WriteNumber("y", loss.Place.Y);
            json.WriteNumber("channel", loss.Layer % run.Axes.Channels);
            json.WriteNumber("slice", loss.Layer / run.Axes.Channels);
            json.WriteMeasure("standard_errors", loss.Errors);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteStage(Utf8JsonWriter json, string name, Histogram times)
    {
        json.WriteStartObject(name);
        json.WriteMeasure("mean_ms", times.MeanMs);
        json.WriteMeasure("p50_ms", times.PercentileMs(50));
        json.WriteMeasure("p95_ms", times.PercentileMs(95));
        json.WriteMeasure("p99_ms", times.PercentileMs(99));
        json.WriteMeasure("max_ms", times.MaxMs);
        json.WriteEndObject();
    }
}
