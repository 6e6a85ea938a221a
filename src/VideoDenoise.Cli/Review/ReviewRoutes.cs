using System.Text.Json.Nodes;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Web;
using VideoDenoise.Filters.Chains;

namespace VideoDenoise.Cli.Review;

/// <summary>
/// The routes of the page's review panel. Each request names its clip and its settings in full, so no answer can belong
/// to other ones. One clip is open at a time, and one task runs.
/// </summary>
/// <param name="folder">Holds all that is read and written.</param>
/// <param name="firstClip">The name that the page opens at its start. With null it lists the folder.</param>
internal sealed class ReviewRoutes(ServedFolder folder, string? firstClip) : IDisposable
{
    private readonly Lock _opening = new(), _starting = new();
    private OpenClip? _clip;
    private Cleaner? _cleaner;
    private BackgroundTask? _task;
    private ClipAudit? _audit;

    public void AddTo(Routes routes)
    {
        routes.AddPanel("review/panel.js");
        void Add(string name, Func<Request, Reply> answer) => routes.Add($"review/{name}", request =>
        {
            try
            {
                return answer(request);
            }
            catch (DenoiseException error)
            {
                throw new DenoiseException(folder.Shorten(error.Message), error);
            }
        });

        Add("start", _ => Start());
        Add("list", request => Reply.Json(folder.List(request.Text("folder") ?? ".")));
        Add("open", request => Reply.Json(Open(request, anew: true).Clip.Describe()));
        Add("frame", Frame);
        Add("command", Command);
        Add("export", request => Begin("export", new Export(request, Open(request).Clip, folder).Run));
        Add("means", Means);
        Add("audit", Audit);
        routes.AddDocument("review/audit.html", () => _audit?.Report);
        Add("task", request => Reply.Json(TaskOf(request).Describe(folder.Shorten)));
        Add("cancel", Cancel);
    }

    public void Dispose()
    {
        lock (_starting)
        {
            _task?.Dispose();
            _task = null;
        }

        lock (_opening)
        {
            Close();
        }
    }

    private static int LayerOf(Request request, OpenClip clip) => (int)(request.Whole("layer", 0, clip.Info.Axes.Layers - 1) ?? 0);

    private Reply Start() => Reply.Json(new JsonObject
    {
        ["folder"] = folder.FullName,
        ["clip"] = firstClip,
        ["presets"] = new JsonArray([.. RunOptions.Presets.Select(name => (JsonNode)name)]),
        ["filters"] = new JsonArray([.. Catalogue.Filters.Where(filter => filter.Name != Catalogue.Default)
            .Select(filter => new JsonObject { ["name"] = filter.Name, ["summary"] = filter.Summary })]),
        ["task"] = _task is { IsRunning: true } task ? task.Describe(folder.Shorten) : null,
    });

    private (OpenClip Clip, Cleaner Cleaner) Open(Request request, bool anew = false)
    {
        var name = ClipName.Of(request);
        lock (_opening)
        {
            if (anew || _clip?.Name != name || _cleaner is null)
            {
                OpenClip clip = new(folder, name);
                Close();
                (_clip, _cleaner) = (clip, new(clip, folder));
            }

            return (_clip, _cleaner);
        }
    }

    private void Close()
    {
        _cleaner?.Dispose();
        _clip?.Dispose();
        (_clip, _cleaner) = (null, null);
    }

    private Reply Frame(Request request)
    {
        (OpenClip clip, Cleaner cleaner) = Open(request);
        long index = request.Whole("frame", 0, clip.Frames - 1) ?? throw Request.Lacks("frame");
        int layer = LayerOf(request, clip);
        JsonObject about = [];
        PackedPicture? raw = null;
        CleanedFrame? cleaned = null;
        if (request.Switch("raw"))
        {
            (raw, double? seconds) = clip.Raw(index, layer);
            about["seconds"] = seconds;
        }

        if (request.Part("cleaning") is not null)
        {
            cleaned = cleaner.Get(request.Text("page") ?? "", Cleaning.Of(request), index, layer, request.Switch("settled"));
            about["seconds"] = cleaned.Seconds;
            about["past"] = cleaned.IsSettled ? null : cleaned.Past;
        }

        about["warnings"] = new JsonArray(
            [.. clip.Warnings.Concat(cleaned?.Warnings.Distinct() ?? []).Select(line => (JsonNode)folder.Shorten(line))]);
        PackedPicture? Within(PackedPicture? picture, string region) =>
            picture?.Within(Selection.BoxOf(request.Part("regions")?.Part(region), clip.Info.Format));
        return PackedPicture.ToReply(about, Within(raw, "raw"), Within(cleaned?.Picture, "cleaned"));
    }

    private Reply Command(Request request)
    {
        Export export = new(request, Open(request).Clip, folder);
        return Reply.Json(new JsonObject { ["command"] = export.Command, ["exists"] = export.Exists });
    }

    private Reply Means(Request request)
    {
        OpenClip clip = Open(request).Clip;
        (var cleaning, var selection, int layer) = (Cleaning.Of(request), Selection.Of(request, clip), LayerOf(request, clip));
        return Begin("means", task => BoxMeans.Measure(clip, folder, cleaning, selection, layer, task));
    }

    private Reply Audit(Request request)
    {
        ClipAudit audit = new(request, Open(request).Clip, folder);
        Reply started = Begin("audit", audit.Run);
        _audit = audit;
        return started;
    }

    private Reply Begin(string kind, Func<BackgroundTask, JsonObject> work)
    {
        lock (_starting)
        {
            // Anything else only measures, and can be asked for again.
            if (_task is { IsRunning: true, Kind: "export" })
            {
                throw new UsageException("An export is running. Wait for it, or cancel it.");
            }

            _task?.Dispose();
            _cleaner?.Release();
            _task = new(kind, work);
            return Reply.Json(_task.Describe(folder.Shorten));
        }
    }

    private Reply Cancel(Request request)
    {
        lock (_starting)
        {
            TaskOf(request).Cancel();
            return Reply.Done;
        }
    }

    private BackgroundTask TaskOf(Request request) =>
        _task is { } task && task.Id == request.Text("id") ? task : throw new OperationCanceledException();
}
