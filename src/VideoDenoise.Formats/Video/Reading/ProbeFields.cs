using System.Text;
using System.Text.Json;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>A part of ffprobe's JSON, in which whatever is missing is null or empty.</summary>
internal sealed class ProbeFields(JsonElement element)
{
    public IEnumerable<KeyValuePair<string, string>> Pairs => element.ValueKind == JsonValueKind.Object
        ? element.EnumerateObject().DistinctBy(property => property.Name)
            .Select(property => KeyValuePair.Create(property.Name, property.Value.ToString()))
        : [];

    public string? this[string name] =>
        Child(name) is { ValueKind: not JsonValueKind.Undefined } value ? value.ToString() : null;

    public static ProbeFields Parse(byte[] json)
    {
        try
        {
            // Going through a string mends tags that are not UTF-8.
            return new(JsonElement.Parse(Encoding.UTF8.GetString(json)));
        }
        catch (JsonException error)
        {
            throw new DenoiseException(
                $"ffprobe's answer is not the JSON that was asked for. {FfmpegVersion.Remedy}.", error);
        }
    }

    public ProbeFields Under(string name) => new(Child(name));

    public IEnumerable<ProbeFields> List(string name) => Child(name) is { ValueKind: JsonValueKind.Array } list
        ? list.EnumerateArray().Select(item => new ProbeFields(item))
        : [];

    private JsonElement Child(string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement child)
            ? child
            : default;
}
