using VideoDenoise.Pipeline;
using VideoDenoise.Timing;

namespace VideoDenoise.Reports;

/// <summary>A run's timings and report. They are claimed before the run, so that a wrong name costs no work.</summary>
internal sealed class RunFiles : IDisposable
{
    private readonly FileStream? _timings;
    private readonly FileStream? _report;

    public RunFiles(string? timingsPath, string? reportPath, bool overwrite, IReadOnlyList<string> inputs, Rational timeBase)
    {
        _timings = Claim(timingsPath);
        _report = Claim(reportPath);
        Log = new(timeBase, _timings is null ? null : _timings.Write);

        FileStream? Claim(string? path) => path is null ? null
            : inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(path)) ? throw new UsageException($"'{path}' is an input. Choose another name.")
            : new(path, overwrite ? FileMode.Create : FileMode.CreateNew);
    }

    public FrameLog Log { get; }

    public static void CheckNames(params string?[] paths)
    {
        if (paths.OfType<string>().CountBy(Path.GetFullPath).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new UsageException($"'{twice}' is named for two outputs. Give each its own name.");
        }
    }

    public void Complete(RunSummary run) => _report?.Write(Report.ToJson(run));

    public void Dispose()
    {
        _timings?.Dispose();
        _report?.Dispose();
    }
}
