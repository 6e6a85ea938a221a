using System.Text.Json;

namespace VideoDenoise.Cli.Web;

/// <summary>The JSON object of a POST. A member that is absent, null or empty is null; one of a wrong kind is refused.</summary>
internal sealed class Request(JsonElement body)
{
    public static Request Read(Stream content)
    {
        try
        {
            using var document = JsonDocument.Parse(content, new() { MaxDepth = 8 });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? new(document.RootElement.Clone())
                : throw new UsageException("The request is no JSON object.");
        }
        catch (JsonException)
        {
            throw new UsageException("The request is not JSON.");
        }
    }

    public static UsageException Lacks(string name) => new($"The request lacks '{name}'.");

    public string? Text(string name) => Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } text when text.GetString() is { } value && !value.Contains('\0') =>
            value.Length == 0 ? null : value,
        _ => throw Wrong(name, "text"),
    };

    public long? Whole(string name, long min = 0, long max = long.MaxValue) => Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number when number.TryGetInt64(out long value) && value >= min && value <= max =>
            value,
        _ => throw Wrong(name, $"a whole number from {min} to {max}"),
    };

    public double? Number(string name) => Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number when number.TryGetDouble(out double value) && double.IsFinite(value) =>
            value,
        _ => throw Wrong(name, "a number"),
    };

    public bool Switch(string name) => Member(name)?.ValueKind switch
    {
        null or JsonValueKind.False => false,
        JsonValueKind.True => true,
        _ => throw Wrong(name, "true or false"),
    };

    /// <summary>An object within this one.</summary>
    public Request? Part(string name) => Member(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Object } part => new(part),
        _ => throw Wrong(name, "an object"),
    };

    private static UsageException Wrong(string name, string wanted) => new($"The request's '{name}' must be {wanted}.");

    private JsonElement? Member(string name) =>
        body.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
}
