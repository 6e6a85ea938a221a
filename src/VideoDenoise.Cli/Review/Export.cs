using System.Text.Json.Nodes;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Web;
using VideoDenoise.Formats.Images;
using VideoDenoise.Pipeline;
using VideoDenoise.Reports;

namespace VideoDenoise.Cli.Review;

/// <summary>The <c>denoise</c> job that the page's export form stands for.</summary>
internal sealed class Export
{
    private readonly DenoiseJob _job;

    public Export(Request request, OpenClip clip, ServedFolder folder)
    {
        string output = request.Text("output") ?? throw new UsageException("Give the export a name.");
        CommandWords command = new(folder);
        clip.Name.AddTo(command, clip.Info);
        Selection.Of(request, clip).AddTo(command, clip);
        Cleaning.Of(request).AddTo(command);
        foreach (string option in (string[])["depth", "levels", "gamma", "white-balance", "fps"])
        {
            command.Add($"--{option}", request.Text(option));
        }

        command.AddSwitch("--stamp", request.Switch("stamp"));
        command.AddSwitch("--side-by-side", request.Switch("sideBySide"));
        command.AddSwitch("--overwrite", request.Switch("overwrite"));
        _job = JobOptions.Job(command.Parse(), folder.PathOfClip(clip.Name.Name), folder.PathOfClip(output));
        _job.Processing.Check();
        Command = command.Show("denoise", clip.Name.Name, output);
    }

    public string Command { get; }

    /// <summary>Whether it would replace a file, or any of a numbered pattern.</summary>
    public bool Exists => Path.Exists(_job.Output)
        || (NamePattern.Parse(_job.Output!) is { } pattern && Directory.Exists(pattern.Folder) && pattern.Existing().Any());

    /// <summary>A cancelled export keeps nothing, and leaves any file that it was to replace.</summary>
    public JsonObject Run(BackgroundTask task)
    {
        RunSummary run = JobRunner.Run(
            _job with { OnWarning = task.Warn, OnChoice = null },
            progress => task.Tell(progress.Frames, progress.TotalFrames),
            CancellationToken.None,
            task.Cancellation);
        Leftovers.MarkFinished(_job.Output);
        if (run.Damage is { } damage)
        {
            task.Warn(damage);
        }

        return new() { ["frames"] = run.Frames, ["removed"] = RemovalText.Summary(run) };
    }
}
