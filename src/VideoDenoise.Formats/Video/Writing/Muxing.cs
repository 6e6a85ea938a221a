using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>ffmpeg's arguments for the container: its tags, its clock, and how it is flushed.</summary>
internal sealed class Muxing
{
    // One argument may have 128 KiB on Linux, and a whole command line 32 Ki characters on Windows.
    private const int LongestTag = 16_000;

    // MP4's field for the program that made it. It is read back as "encoder".
    private const string MakerTag = "encoding_tool";

    private static readonly string[] QuickTimeTags =
    [
        "title", "artist", "album", "album_artist", "composer", "date", "comment", "genre", "copyright", "description",
        "creation_time", "location", "location-eng", "track", "timecode", MakerTag,
    ];

    private static readonly string[] AviTags =
    [
        "title", "artist", "album", "date", "comment", "genre", "copyright", "language", "track", "encoded_by",
        "timecode",
    ];

    private readonly SinkRequest _request;
    private readonly Container _container;
    private readonly Schedule _schedule;
    private readonly List<string> _arguments = [];
    private readonly List<string> _lateTimecode = [];
    private string _movieFlags = "";

    public Muxing(SinkRequest request, Container container, Schedule schedule, Notes notes, bool isStreamed)
    {
        _request = request;
        _container = container;
        _schedule = schedule;
        AddTags(notes);
        if (container.IsQuickTime)
        {
            AddTimescales();
        }

        if (isStreamed)
        {
            AddFlushing();
        }

        if (isStreamed && NeedsSecondPass)
        {
            Losses.Tell(request, "has no timecode. Keeping one here needs FFmpeg 5.");
        }
    }

    /// <summary>Whether there is a timecode that only a copy of the encoded video can be given.</summary>
    public bool NeedsSecondPass => _lateTimecode.Count > 0;

    /// <summary>
    /// The last of ffmpeg's arguments. A file that <paramref name="isFinal"/> gets its index first, so that it plays as
    /// it downloads.
    /// </summary>
    public List<string> Arguments(OutputFile file, bool isFinal)
    {
        string flags = _movieFlags + (isFinal ? "+faststart" : "");
        string[] movie = _container.IsQuickTime && flags.Length > 0 ? ["-movflags", flags] : [];
        string[] output = ["-f", _container.Muxer, "-y", ChildProcess.FileArgument(file.WorkingPath)];
        return [.. _arguments, .. isFinal ? _lateTimecode : [], .. movie, .. output];
    }

    private static bool IsTimecode(string key) => key.Equals("timecode", StringComparison.OrdinalIgnoreCase);

    private static bool HasQuickTimeField(string key) => QuickTimeTags.Contains(key.ToLowerInvariant());

    private void AddTags(Notes notes)
    {
        Dictionary<string, string> tags = Fitting(_request.Clip.Details.Tags);
        static bool FitsAvi(string key) => key is ['I', _, _, _] || AviTags.Contains(key.ToLowerInvariant());
        if (_container == Container.Avi && tags.Keys.Where(key => !FitsAvi(key)).ToList() is [_, ..] lost)
        {
            Losses.Tell(_request, $"has no place for some tags. Left out: {string.Join(", ", lost)}.");
        }

        if (notes.ToString() is [_, ..] noted)
        {
            // A tag of our own would change how an MP4 stores all the others, which players then miss, and its cover.
            bool isOnlyHistory = (notes with { History = [] }).ToString().Length == 0;
            bool isMaker = _container == Container.Mp4 && isOnlyHistory && tags.Keys.All(HasQuickTimeField);
            tags[isMaker ? MakerTag : _container.NotesTag] = isMaker ? $"VideoDenoise {noted}" : noted;
        }

        foreach ((string key, string value) in tags)
        {
            AddTag("-metadata", key, value);
        }

        foreach ((string key, string value) in Fitting(_request.Clip.Details.StreamTags))
        {
            AddTag("-metadata:s:v:0", key, value);
        }

        bool hasFieldForEach = tags.Keys.All(HasQuickTimeField) && (_container == Container.Mp4 || tags.Count == 0);
        _movieFlags += hasFieldForEach ? "" : "+use_metadata_tags";
    }

    private void AddTag(string option, string key, string value)
    {
        bool isLate = IsTimecode(key) && _container.IsQuickTime && !FfmpegVersion.Installed.CanEncodeWithTimecode;
        (isLate ? _lateTimecode : _arguments).AddRange([option, $"{key}={value}"]);
    }

    private void AddTimescales()
    {
        string scale = $"{_schedule.TimeBase.Denominator}";
        _arguments.AddRange(["-video_track_timescale", scale]);

        // The edit list is counted in the movie's steps, and at their usual 1 ms it would cut fast frames off.
        if (_schedule.Rate.Value > 100 && FfmpegVersion.Installed.HasMovieTimescale)
        {
            _arguments.AddRange(["-movie_timescale", scale]);
        }
    }

    private void AddFlushing()
    {
        // Half a second of the capture, however slowly the file plays.
        long milliseconds = (long)Math.Min(500 * _request.Clip.Rate.Value / _schedule.Rate.Value, 30_000);
        _movieFlags += "+empty_moov+default_base_moof";
        _arguments.AddRange(["-flush_packets", "1"]);
        _arguments.AddRange(_container.IsQuickTime ? ["-frag_duration", $"{milliseconds * 1000}"] : []);
        _arguments.AddRange(_container == Container.Matroska ? ["-cluster_time_limit", $"{milliseconds}"] : []);
    }

    private Dictionary<string, string> Fitting(IReadOnlyDictionary<string, string> tags)
    {
        Dictionary<string, string> fitting = [];
        foreach ((string key, string value) in tags)
        {
            if (key.Length + value.Length > LongestTag || key.Contains('='))
            {
                string name = key[..Math.Min(key.Length, 40)];
                Losses.Tell(_request, $"does not get the tag '{name}', which is too long or oddly named.");
            }
            else if (!(_schedule.ChangesSpeed && IsTimecode(key)))
            {
                fitting[key] = value;
            }
        }

        return fitting;
    }
}
