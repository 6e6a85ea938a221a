using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>ffmpeg's arguments for the container: its tags, its clock, and how it is flushed.</summary>
internal sealed class Muxing
{
    // One argument may have 128 KiB on Linux, and a whole command line 32 Ki characters on Windows.
    private const int LongestTag = 16_000;

    private static readonly string[] QuickTimeTags =
        ["title", "artist", "album", "album_artist", "composer", "date", "comment",
        "genre", "copyright", "description", "creation_time", "location", "location-eng", "track", "timecode"];
    private static readonly string[] AviTags = ["title", "artist", "album", "date", "comment", "genre", "copyright",
        "language", "track", "encoded_by", "timecode"];

    private readonly List<string> _arguments = [];
    private readonly List<string> _flags = [];
    private readonly Container _container;

    public Muxing(SinkRequest request, Container container, Schedule schedule, Notes notes, bool isStreamed)
    {
        _container = container;
        Dictionary<string, string> tags = Fitting(request, request.Clip.Details.Tags, schedule);
        if (container == Container.Avi
            && tags.Keys.Where(key => key is not ['I', _, _, _] && !AviTags.Contains(key.ToLowerInvariant()))
                .ToList() is [_, ..] lost)
        {
            Losses.Tell(request, $"has no place for some tags. Left out: {string.Join(", ", lost)}.");
        }

        if (notes.ToString() is [_, ..] noted)
        {
            tags[container.NotesTag] = noted;
        }

        _arguments.AddRange(tags.SelectMany(tag => new[] { "-metadata", $"{tag.Key}={tag.Value}" }));
        _arguments.AddRange(
            Fitting(request, request.Clip.Details.StreamTags, schedule)
                .SelectMany(tag => new[] { "-metadata:s:v:0", $"{tag.Key}={tag.Value}" }));
        if (container.IsQuickTime)
        {
            // The edit list is counted in the movie's steps, and at their usual 1 ms it would cut fast frames off.
            string scale = $"{schedule.TimeBase.Denominator}";
            _arguments.AddRange(
                ["-video_track_timescale", scale,
                    .. schedule.Rate.Value > 100 ? ["-movie_timescale", scale] : Array.Empty<string>()]);
            _flags.AddRange(
                tags.Keys.All(key => QuickTimeTags.Contains(key.ToLowerInvariant()))
                    && (container == Container.Mp4 || tags.Count == 0)
                ? []
                : ["+use_metadata_tags"]);
            _flags.AddRange(isStreamed ? ["+empty_moov+default_base_moof"] : []);
        }

        if (isStreamed)
        {
            // Half a second of the capture, however slowly the file plays.
            long milliseconds = (long)Math.Min(500 * request.Clip.Rate.Value / schedule.Rate.Value, 30_000);
            _arguments.AddRange(["-flush_packets", "1"]);
            _arguments.AddRange(container.IsQuickTime ? ["-frag_duration", $"{milliseconds * 1000}"]
                : container == Container.Matroska ? ["-cluster_time_limit", $"{milliseconds}"] : []);
        }
    }

    /// <summary>
    /// The last of ffmpeg's arguments. A file that <paramref name="isFinal"/> gets its index first, so that it plays as
    /// it downloads.
    /// </summary>
    public List<string> Arguments(OutputFile file, bool isFinal)
    {
        string flags = string.Concat(_flags) + (isFinal && _container.IsQuickTime ? "+faststart" : "");
        string[] movie = flags.Length > 0 ? ["-movflags", flags] : [];
        return [.. _arguments, .. movie, "-f", _container.Muxer, "-y", ChildProcess.FileArgument(file.WorkingPath)];
    }

    private static Dictionary<string, string> Fitting(SinkRequest request, IReadOnlyDictionary<string, string> tags,
        Schedule schedule)
    {
        Dictionary<string, string> fitting = [];
        foreach ((string key, string value) in tags.Where(
            tag => !(schedule.ChangesSpeed && tag.Key.Equals("timecode", StringComparison.OrdinalIgnoreCase))))
        {
            if (key.Length + value.Length <= LongestTag && !key.Contains('='))
            {
                fitting[key] = value;
            }
            else
            {
                Losses.Tell(request,
                    $"does not get the tag '{key[..Math.Min(key.Length, 40)]}', which is too long or oddly named.");
            }
        }

        return fitting;
    }
}
