using VideoDenoise.Cli.Web;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Cli.Review;

/// <summary>Which clip a request is about: a name in the served folder, and how it is read.</summary>
internal sealed record ClipName(string Name, long? Series, string? Axes)
{
    /// <summary>A file with several series opens at its first, where the commands would ask.</summary>
    public ReadingSettings Reading => new() { Series = Series ?? 0, Axes = Axes is null ? null : AxisOrder.Parse(Axes) };

    public static ClipName Of(Request request)
    {
        Request clip = request.Part("clip") ?? throw Request.Lacks("clip");
        return new(clip.Text("name") ?? throw Request.Lacks("name"), clip.Whole("series", 0, int.MaxValue), clip.Text("axes"));
    }
}
