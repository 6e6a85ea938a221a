using System.Text.Encodings.Web;
using System.Text.Json;

namespace VideoDenoise.Reports;

/// <summary>What all JSON outputs share.</summary>
internal static class Json
{
    public const int FormatVersion = 1;

    /// <summary>
    /// One indented object in UTF-8: the format's version, then whatever <paramref name="writeMembers"/> adds.
    /// </summary>
    public static byte[] Document(Action<Utf8JsonWriter> writeMembers)
    {
        using MemoryStream text = new();
        JsonWriterOptions readable =
            new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (Utf8JsonWriter json = new(text, readable))
        {
            json.WriteStartObject();
            json.WriteNumber("format_version", FormatVersion);
            writeMembers(json);
            json.WriteEndObject();
        }

        text.WriteByte((byte)'\n');
        return text.ToArray();
    }

    /// <summary>A measured number, to six decimals. JSON has no infinity and no NaN: they are null.</summary>
    public static void WriteMeasure(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteMeasureValue(value);
    }

    /// <summary>With all its digits: six decimals would not hold a microsecond clip's duration.</summary>
    public static void WriteExact(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteExactValue(value);
    }

    public static void WriteExactValue(this Utf8JsonWriter json, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    public static void WriteMeasureValue(this Utf8JsonWriter json, double value) => json.WriteExactValue(Math.Round(value, 6));
}
