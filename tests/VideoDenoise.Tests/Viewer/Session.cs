using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using VideoDenoise.Cli.Review;
using VideoDenoise.Cli.Web;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Viewer;

/// <summary>A server on a folder of its own, which is asked as the page asks. Another folder lies beside that one.</summary>
internal sealed class Session : IDisposable
{
    private readonly TempFolder _temp = new();
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ReviewRoutes _review;
    private readonly WebServer _server;

    public Session()
    {
        // Its name starts as the served one's does.
        Directory.CreateDirectory(_temp["served-not"]);
        Folder = Directory.CreateDirectory(_temp["served"]).FullName;
        _review = new(new(Folder), null);
        Routes routes = new();
        _review.AddTo(routes);
        _server = new(null, routes);
        Address = new(_server.Address);
    }

    public string Folder { get; }

    public Uri Address { get; }

    public string Origin => Address.GetLeftPart(UriPartial.Authority);

    public string this[string name] => Path.Combine(Folder, name);

    public string Outside(string name) => Path.Combine(_temp["served-not"], name);

    public HttpResponseMessage Send(HttpRequestMessage request) => _client.Send(request);

    public HttpRequestMessage Post(string route, string body) =>
        new(HttpMethod.Post, new Uri(Address, route)) { Content = new StringContent(body), Headers = { { "Origin", Origin } } };

    public JsonNode Ask(string route, object body) => JsonNode.Parse(Answer(route, body, HttpStatusCode.OK))!;

    public string Refusal(string route, object body) =>
        (string)JsonNode.Parse(Answer(route, body, HttpStatusCode.UnprocessableContent))!["error"]!;

    /// <summary>What is said of a frame, and the planes that follow.</summary>
    public (JsonNode About, byte[] Samples) Frame(object body)
    {
        byte[] packet = Answer("frame", body, HttpStatusCode.OK);
        int length = BitConverter.ToInt32(packet);
        return (JsonNode.Parse(packet.AsSpan(4, length))!["about"]!, packet[(4 + (length + 3) / 4 * 4)..]);
    }

    /// <summary>A task's last status.</summary>
    public JsonNode Await(JsonNode status)
    {
        Waiting.Until(() => (string?)(status = Ask("task", new { id = (string?)status["id"] }))["state"] != "running", "the task");
        return status;
    }

    public void Dispose()
    {
        _server.Dispose();
        _review.Dispose();
        _client.Dispose();
        _temp.Dispose();
    }

    private byte[] Answer(string route, object body, HttpStatusCode expected)
    {
        using HttpResponseMessage response = Send(Post($"review/{route}", JsonSerializer.Serialize(body)));
        using MemoryStream content = new();
        response.Content.ReadAsStream().CopyTo(content);
        Assert.True(response.StatusCode == expected,
            $"{response.StatusCode}: {System.Text.Encoding.UTF8.GetString([.. content.ToArray().Take(500)])}");
        return content.ToArray();
    }
}
