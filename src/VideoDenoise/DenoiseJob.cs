using System.Drawing;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Showing;

namespace VideoDenoise;

/// <summary>A whole clip to read, filter and write, as <c>videodenoise denoise</c> does.</summary>
/// <param name="Input">A video, camera file, TIFF stack or still, or a folder or numbered pattern of images.</param>
/// <param name="Output">
/// The file or numbered pattern to write, whose extension picks the format. Null writes nothing.
/// </param>
public sealed record DenoiseJob(string Input, string? Output)
{
    /// <summary>The filters to run, such as <c>auto:preset=fast</c> or <c>rotf,rlsf:sigma=50</c>.</summary>
    public string Filter { get => Processing.Filter; init => Processing = Processing with { Filter = value }; }

    /// <summary>A clip shot with the lens capped. Each pixel's offset is removed ahead of the filters.</summary>
    public string? Dark { get => Processing.Dark; init => Processing = Processing with { Dark = value }; }

    /// <summary>A clip of an evenly lit field. Shading and each pixel's gain are divided out.</summary>
    public string? Flat { get => Processing.Flat; init => Processing = Processing with { Flat = value }; }

    /// <summary>Regions that pass through untouched, and take part in no measurement.</summary>
    public IReadOnlyList<Rectangle> Keep
    {
        get => Processing.Keep;
        init => Processing = Processing with { Keep = value };
    }

    /// <summary>
    /// <c>float</c> writes 32-bit floats in the input's units, and <c>16</c> scales to fill 16 bits. Unless set, the
    /// output has the input's depth.
    /// </summary>
    public string? Depth { get => Processing.Depth; init => Processing = Processing with { Depth = value }; }

    /// <summary>How many threads filter; one for each processor unless set. The output does not depend on it.</summary>
    public int Threads { get => Running.Threads; init => Running = Running with { Threads = value }; }

    /// <summary>The first frame to write, counted from 0. Filters warm up on those before it.</summary>
    public long Start { get; init; }

    /// <summary>The most frames to write; all of them unless set.</summary>
    public long? Frames { get; init; }

    /// <summary>Which of an input's positions or cycles to read, from 0. One that has several needs it.</summary>
    public int? Series { get => (int?)Reading.Series; init => Reading = Reading with { Series = value }; }

    /// <summary>What an array's or a stack's axes are, slowest first, such as <c>YXT</c> or <c>TCYX</c>.</summary>
    /// <exception cref="UsageException">It is no such order.</exception>
    public string? Axes
    {
        get => Reading.Axes?.Text;
        init => Reading = Reading with { Axes = value is null ? null : AxisOrder.Parse(value) };
    }

    /// <summary>The path of the frames in an HDF5 input. One that has several stacks needs it.</summary>
    public string? Dataset { get => Reading.Dataset; init => Reading = Reading with { Dataset = value }; }

    /// <summary>The size and type of an input's frames where it has no header, such as <c>640x480:uint16</c>.</summary>
    /// <exception cref="UsageException">It is no such layout.</exception>
    public string? Raw
    {
        get => Reading.Raw?.ToString();
        init => Reading = Reading with { Raw = value is null ? null : RawLayout.Parse(value) };
    }

    /// <summary>Whether existing files may be replaced. The input never is.</summary>
    public bool Overwrite { get => Running.Overwrite; init => Running = Running with { Overwrite = value }; }

    /// <summary>The FFmpeg encoder in place of the extension's own, or <c>deflate</c> for a TIFF.</summary>
    public string? Codec { get => Encoding.Codec; init => Encoding = Encoding with { Codec = value }; }

    /// <summary>The encoder's constant rate factor: lower is better and larger.</summary>
    public double? Crf { get => Encoding.Crf; init => Encoding = Encoding with { Crf = value }; }

    /// <summary>A clip to write, of what the filters removed.</summary>
    public string? ResidualPath { get; init; }

    /// <summary>A CSV file to write, with a row of stage times for each frame.</summary>
    public string? TimingsPath { get => Running.TimingsPath; init => Running = Running with { TimingsPath = value }; }

    /// <summary>A JSON file to write, with the run's rate, stage times and measured noise.</summary>
    public string? ReportPath { get => Running.ReportPath; init => Running = Running with { ReportPath = value }; }

    /// <summary>Is given one line for each thing that the user should know, on any thread.</summary>
    public Action<string>? OnWarning { get; init; }

    // The public settings are views of these records, which the tool sets whole.
    internal ReadingSettings Reading { get; init; } = ReadingSettings.Default;

    internal ProcessingSettings Processing { get; init; } = ProcessingSettings.Default;

    internal ShowSettings Show { get; init; } = ShowSettings.None;

    internal EncodingSettings Encoding { get; init; } = EncodingSettings.Default;

    internal RunSettings Running { get; init; } = new();

    /// <summary>The share of the frames to write, as a part for joining.</summary>
    internal Share? Part { get; init; }

    /// <summary>Is given one line for each choice that was made for the user.</summary>
    internal Action<string>? OnChoice { get; init; }

    /// <summary>Is called when a job that was stopped early is about to put its output in place.</summary>
    internal Action? BeforeKeepingLess { get; init; }

    /// <summary>Files besides the input's that are never replaced.</summary>
    internal IReadOnlyList<string> OtherInputs { get; init; } = [];

    /// <summary>What the outputs record of the input, if anything.</summary>
    internal string? InputMark { get; init; }

    internal SourceRequest Source => new(Input, Warn) { Start = Start, Reading = Reading, TakesLayers = true };

    /// <summary>
    /// Runs the job on threads of its own. A damaged input is no failure: see <see cref="DenoiseResult.Damage"/>.
    /// </summary>
    /// <param name="progress">Is told about ten times a second, and after the last frame.</param>
    /// <param name="cancellation">Ends the job, and leaves no output.</param>
    /// <exception cref="UsageException">The filter or a setting is wrong.</exception>
    /// <exception cref="DenoiseException">The input cannot be read, or an output cannot be written.</exception>
    /// <exception cref="OperationCanceledException">The job was cancelled.</exception>
    public Task<DenoiseResult> RunAsync(
        IProgress<DenoiseProgress>? progress = null, CancellationToken cancellation = default)
    {
        DenoiseResult Run()
        {
            Action<DenoiseProgress>? report = progress is null ? null : progress.Report;
            RunSummary run = JobRunner.Run(this, report, stop: default, abort: cancellation);
            return new(run.Frames, run.Elapsed, run.Damage);
        }

        return Task.Factory.StartNew(Run, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    internal void Warn(string line) => OnWarning?.Invoke(line);
}
