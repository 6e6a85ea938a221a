using System.Text.Json;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Reports;

namespace VideoDenoise.Auditing;

internal static class AuditJson
{
    public static byte[] Of(AuditResult audit) => Json.Document(json =>
    {
        json.WriteString("input", Passwords.Hide(audit.Input));
        json.WriteNumber("first_frame", audit.First);
        json.WriteNumber("frames", audit.Frames);
        json.WriteNumber("x", audit.Window.X);
        json.WriteNumber("y", audit.Window.Y);
        json.WriteNumber("width", audit.Window.Width);
        json.WriteNumber("height", audit.Window.Height);
        json.WriteNumber("sigma", audit.Sigma.ToDigits(4));
        json.WriteString("advice", Advice.Of(audit));
        json.WriteStartArray("probes");
        for (int chain = 0; chain < audit.Chains.Count; chain++)
        {
            foreach (ProbeResult result in audit.Probes)
            {
                Write(json, audit, result, chain);
            }
        }

        json.WriteEndArray();
        json.WriteString("version", Processing.OurVersion);
    });

    private static void Write(Utf8JsonWriter json, AuditResult audit, ProbeResult result, int chain)
    {
        (Probe probe, Survival survival) = (result.Probe, result.Survivals[chain]);
        json.WriteStartObject();
        json.WriteString("filter", audit.Chains[chain]);
        json.WriteString("kind", probe.Name);
        json.WriteNumber("visibility", probe.Visibility);
        json.WriteMeasure("kept", survival.Kept);
        json.WriteMeasure("early", survival.Early);
        json.WriteMeasure("late", survival.Late);
        if (probe.Frequency is { } frequency)
        {
            json.WriteNumber("frequency", frequency);
            json.WriteMeasure("frequency_hz", audit.HertzOf(probe) ?? double.NaN);
            json.WriteMeasure("lag", survival.Lag);
        }

        if (double.IsFinite(result.Height))
        {
            json.WriteNumber(probe.Kind == ProbeKind.Vibration ? "amplitude_px" : "height", result.Height.ToDigits(4));
        }

        if (Tracks.SizeOf(probe.Kind) is { } size)
        {
            json.WriteNumber("size_px", size);
        }

        json.WriteEndObject();
    }
}
