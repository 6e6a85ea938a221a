using VideoDenoise.Cli.Web;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Cli.Review;

/// <summary>Which clip a request is about: a name in the served folder, and how it is read.</summary>
internal sealed record ClipName(string Name, long Series, string? Axes, string? Dataset, string? Raw)
{
    /// <summary>A file with several series opens at its first, where the commands would ask.</summary>
    public ReadingSettings Reading => new()
    {
        Series = Series,
        Axes = Axes is null ? null : AxisOrder.Parse(Axes),
        Dataset = Dataset,
        Raw = Raw is null ? null : RawLayout.Parse(Raw),
    };

    public static ClipName Of(Request request)
    {
        Request clip = request.Part("clip") ?? throw Request.Lacks("clip");
        return new(clip.Text("name") ?? throw Request.Lacks("name"), clip.Whole("series", 0, int.MaxValue) ?? 0,
            clip.Text("axes"), clip.Text("dataset"), clip.Text("raw"));
    }

    public void AddTo(CommandWords command, ClipInfo clip)
    {
        command.Add("--series", clip.Details.SeriesCount > 1 ? $"{Series}" : null);
        command.Add("--axes", Axes);
        command.Add("--dataset", Dataset);
        command.Add("--raw", Raw);
    }
}
