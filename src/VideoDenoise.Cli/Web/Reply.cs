using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace VideoDenoise.Cli.Web;

/// <summary>An answer, whose body is its <paramref name="Parts"/> one after the other.</summary>
internal sealed record Reply(string ContentType, params byte[][] Parts)
{
    public static Reply Done { get; } = Json(new JsonObject());

    public HttpStatusCode Status { get; init; } = HttpStatusCode.OK;

    /// <summary>A content security policy in place of the page's.</summary>
    public string? Policy { get; init; }

    public static Reply Json(JsonNode value) => new("application/json", Encoding.UTF8.GetBytes(value.ToJsonString()));

    public static Reply Error(HttpStatusCode status, string message) =>
        Json(new JsonObject { ["error"] = message }) with { Status = status };

    public static Reply Text(HttpStatusCode status, string text) =>
        new("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(text)) { Status = status };
}
