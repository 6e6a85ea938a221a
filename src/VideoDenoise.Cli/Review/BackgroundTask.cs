using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using VideoDenoise.Cli.Web;

namespace VideoDenoise.Cli.Review;

/// <summary>Work that outlasts a request, such as an export. The page asks how far it is, and may cancel it.</summary>
internal sealed class BackgroundTask : IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly ConcurrentQueue<string> _warnings = [];
    private readonly Task<JsonObject> _work;
    private double? _share;

    /// <summary><paramref name="work"/> gives what the page is told at the end.</summary>
    public BackgroundTask(string kind, Func<BackgroundTask, JsonObject> work)
    {
        Kind = kind;
        _work = Task.Factory.StartNew(() => Run(work), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public string Kind { get; }

    public bool IsRunning => !_work.IsCompleted;

    public CancellationToken Cancellation => _cancellation.Token;

    public void Tell(long done, long? total)
    {
        lock (_warnings)
        {
            _share = total > 0 ? (double)done / total : null;
        }
    }

    public void Warn(string line) => _warnings.Enqueue(line);

    public void Cancel() => _cancellation.Cancel();

    public JsonObject Describe(Func<string, string> shorten)
    {
        JsonObject status = IsRunning ? new() { ["state"] = "running" } : _work.Result.DeepClone().AsObject();
        lock (_warnings)
        {
            (status["id"], status["kind"], status["share"]) = (Id, Kind, _share);
        }

        status["error"] = (string?)status["error"] is { } error ? shorten(error) : null;
        status["warnings"] = new JsonArray([.. _warnings.Distinct().Select(line => (JsonNode)shorten(line))]);
        return status;
    }

    /// <summary>Cancels it, and waits until it has removed what it began to write.</summary>
    public void Dispose()
    {
        Cancel();
        _work.Wait();
        _cancellation.Dispose();
    }

    private JsonObject Run(Func<BackgroundTask, JsonObject> work)
    {
        try
        {
            return new() { ["result"] = work(this), ["state"] = "done" };
        }
        catch (OperationCanceledException)
        {
            return new() { ["state"] = "cancelled" };
        }
        catch (Exception error)
        {
            return new() { ["state"] = "failed", ["error"] = WebServer.Explain(error) };
        }
    }
}
