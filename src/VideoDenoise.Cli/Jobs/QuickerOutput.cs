using VideoDenoise.Formats.Images;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Advice for a job that waited for its encoder.</summary>
internal static class QuickerOutput
{
    // A shorter job's times are mostly those of starting up.
    private static readonly TimeSpan WorthAdvice = TimeSpan.FromSeconds(1);

    /// <summary>A sentence that names a lossless output which is quicker to write, or null.</summary>
    public static string? For(RunSummary run, string? codec) =>
        run is { Bottleneck: "encode", Output: { } output } && run.EncodeMs > WorthAdvice.TotalMilliseconds
            ? For(output, codec, run.Context.Format.Layout)
            : null;

    public static string? For(string output, string? codec, Layout layout)
    {
        bool isTiff = ImageFormats.IsTiff(output);
        bool isY4m = Path.GetExtension(output).ToLowerInvariant() is "" or ".y4m";
        if (isY4m || (isTiff && codec is null))
        {
            // Nothing is compressed, so it is the disk or the reader of a pipe that is slow.
            return null;
        }

        return isTiff ? "Without --codec it is quicker to write, but larger."
            : layout == Layout.Yuv ? "A .y4m is quicker to write, and lossless, but larger."
            : "A .tif is quicker to write, and lossless. So is a .btf with --codec deflate, which is smaller.";
    }
}
