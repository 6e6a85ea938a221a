using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Web;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Review;

/// <summary>What the page wants done to the frames, in the words of <c>denoise</c>'s options. Null is the default.</summary>
internal sealed record Cleaning(
    string? Filter, string? Preset, string? Strength, string? Dark, string? Flat, string? Mosaic, string? Interleave)
{
    public static Cleaning Of(Request request) => request.Part("cleaning") is { } part
        ? new(part.Text("filter"), part.Text("preset"), part.Text("strength"), part.Text("dark"), part.Text("flat"),
            part.Text("mosaic"), part.Text("interleave"))
        : throw Request.Lacks("cleaning");

    public void AddTo(CommandWords command)
    {
        command.Add(RunOptions.Filter.Name, Filter);
        command.Add(RunOptions.Preset.Name, Preset);
        command.Add(RunOptions.Strength.Name, Strength);
        command.AddFile(ProcessingOptions.Dark.Name, Dark);
        command.AddFile(ProcessingOptions.Flat.Name, Flat);
        command.Add(ProcessingOptions.Mosaic.Name, Mosaic);
        command.Add(ProcessingOptions.Interleave.Name, Interleave);
    }

    /// <summary>Reads the dark and flat clips, unless <paramref name="calibration"/> has them.</summary>
    public Plan Plan(
        OpenClip clip, ServedFolder folder, CalibrationClips? calibration, Action<string> warn, CancellationToken cancellation)
    {
        CommandWords command = new(folder);
        AddTo(command);
        ProcessingSettings settings = ProcessingOptions.Of(command.Parse());
        settings.Check();
        PlanRequest request = new(settings, clip.Info, $"'{clip.Name.Name}'", warn)
        {
            Reading = clip.Name.Reading,
            Calibration = calibration,
        };
        Plan plan = Planning.Plan.Make(request, cancellation);
        folder.Require(plan.Calibration.Files);
        return plan;
    }
}
