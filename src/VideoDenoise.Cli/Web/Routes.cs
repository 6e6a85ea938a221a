using System.Text.Json.Nodes;

namespace VideoDenoise.Cli.Web;

/// <summary>What the server answers: the page's files to a GET, and JSON requests to a POST. Any thread may call a route.</summary>
internal sealed class Routes
{
    private readonly Dictionary<string, Func<Request, Reply>> _posts = [];
    private readonly Dictionary<string, Func<Reply?>> _documents = [];
    private readonly List<string> _panels = [];

    public Routes() => Add("panels", _ => Reply.Json(new JsonArray([.. _panels.Select(name => (JsonNode)name)])));

    /// <summary>Has the page load a module of its folder as a tab. The first is shown at the start.</summary>
    public void AddPanel(string module) => _panels.Add(module);

    /// <summary>A <see cref="DenoiseException"/> from <paramref name="answer"/> becomes a message on the page.</summary>
    public void Add(string name, Func<Request, Reply> answer) => _posts.Add(name, answer);

    /// <summary>Something for the browser itself to load, which changes nothing.</summary>
    public void AddDocument(string name, Func<Reply?> answer) => _documents.Add(name, answer);

    public Reply? Post(string name, Request request) => _posts.GetValueOrDefault(name)?.Invoke(request);

    public Reply? Get(string name) => _documents.TryGetValue(name, out Func<Reply?>? answer) ? answer() : PageFiles.Find(name);
}
