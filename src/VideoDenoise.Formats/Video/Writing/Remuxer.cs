using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>
/// Copies the finished video into a second file, together with the input's sound, subtitles and chapters, and flags its
/// rotation. Only then is it known where to cut those, and a stream that will not fit cannot cost the encoding.
/// </summary>
internal sealed class Remuxer : IDisposable
{
    private readonly SinkRequest _request;
    private readonly Container _container;
    private readonly Schedule _schedule;
    private readonly Companions? _companions;
    private readonly List<(Companion Stream, string Encoder)> _streams = [];
    private readonly int _rotation;
    private readonly OutputFile _video;
    private readonly Muxing _muxing;
    private OutputFile? _whole;
    private (List<string> Arguments, ChildProcess Process)? _ready;
    private bool _hasDisplayRotation = true;

    /// <summary>Says at once what will be converted or left out.</summary>
    public Remuxer(SinkRequest request, Container container, Schedule schedule, Muxing muxing, OutputFile video)
    {
        (_muxing, _video) = (muxing, video);
        (_request, _container, _schedule, _rotation) =
            (request, container, schedule, request.Clip.Details.Orientation.Degrees);
        if (request.Clip.Details.Companions is not { } companions)
        {
            return;
        }

        List<string> lost = [], converted = [];
        foreach (Companion stream in companions.Streams)
        {
            string? encoder = schedule.ChangesSpeed && stream.Kind is not ("attachment" or "cover")
                ? null
                : container.EncoderFor(stream);
            _streams.AddRange(encoder is null ? [] : [(stream, encoder)]);
            (encoder is null ? lost : converted)
                .AddRange(encoder == "copy" ? [] : [encoder is null ? $"{stream}" : $"{stream} to {encoder}"]);
        }

        KeepsChapters = companions.HasChapters && container != Container.Avi && !schedule.ChangesSpeed;
        lost.AddRange(companions.HasChapters && !KeepsChapters ? ["the chapters"] : []);
        _companions = _streams.Count > 0 || KeepsChapters ? companions : null;
        if (lost.Count + converted.Count > 0)
        {
            Losses.Tell(
                request, (schedule.ChangesSpeed
                    ? "plays at another speed than the input."
                    : "cannot hold all of the input as it is.")
                + (converted.Count > 0 ? $" Converted: {string.Join(", ", converted)}." : "")
                + (lost.Count > 0 ? $" Left out: {string.Join(", ", lost)}." : ""));
        }
    }

    public bool IsNeeded => _companions is not null || _rotation != 0;

    private bool KeepsChapters { get; }

    private OutputFile Whole => _whole ??= new(_request);

    /// <summary>
    /// Call this once the first frame is scheduled. ffmpeg is slow to load, so where the whole clip is expected, it
    /// does that now and then waits.
    /// </summary>
    public void Prepare()
    {
        if (_companions is { IsCutAtStart: false } && _companions.FrameCount == _request.Clip.FrameCount
            && _rotation == 0)
        {
            List<string> arguments = Arguments(_companions, _streams, [], null, isCutAtEnd: false);
            _ready = (arguments, new("ffmpeg", arguments));
        }
    }

    /// <summary>Writes the output and moves it into place, giving up what it must, step by step.</summary>
    public void Complete()
    {
        if (Try(_companions, _streams) is { } failure)
        {
            List<(Companion Stream, string Encoder)> converted =
                [.. _streams.Where(each => each.Stream.Kind == "audio")
                    .Select(each => (each.Stream, _container.AudioCodec))];
            string outcome = converted.Count > 0 && Try(_companions, converted) is null
                ? $"The sound was converted to {_container.AudioCodec}, and any other stream left out."
                : Try(null, []) is { } fatal ? throw new DenoiseException($"Cannot write '{_video.Name}': {fatal}.")
                : "It holds the video alone.";
            Losses.Tell(_request, $"could not be given the input's other streams: {failure}. {outcome}");
        }

        Whole.Commit();
    }

    public void Dispose()
    {
        _ready?.Process.Dispose();
        _whole?.Dispose();
    }

    private static string[] Input(string path, double delay) =>
        ["-itsoffset", delay.ToText(6), "-protocol_whitelist", "file", "-i", ChildProcess.FileArgument(path)];

    // What ends before the cut goes. A subtitle that spans it is shortened.
    private static string[] CutAtZero(Companion stream, string encoder, int place) => (stream.Kind, encoder) switch
    {
        ("audio", "copy") => [$"-bsf:{place}", @"noise=amount=0:drop=lt(pts\,0)"],
        ("audio", _) => [$"-filter:{place}", "atrim=start=0"],
        ("subtitle", _) =>
            [$"-bsf:{place}",
                @"noise=amount=0:drop=lte(pts+duration\,0),setts=pts=max(PTS\,0):dts=max(DTS\,0):duration=DURATION+min(PTS\,0)"],
        _ => [],
    };

    /// <summary>Null, or why it failed.</summary>
    private string? Try(Companions? companions, List<(Companion Stream, string Encoder)> streams)
    {
        // FFmpeg 5 loses the last subtitle if it converts and cuts in one go.
        Companion[] early = [.. streams.Where(
            each => companions!.IsCutAtStart && each is { Stream.Kind: "subtitle", Encoder: not "copy" })
                .Select(each => each.Stream)];
        using OutputFile? subtitles = early.Length == 0 ? null : new(_request);
        if (subtitles is not null && ConvertSubtitles(early, subtitles) is { } fault)
        {
            return fault;
        }

        using ChildProcess ffmpeg =
            Start(
                Arguments(companions, streams, early, subtitles,
                    isCutAtEnd: companions is not null && companions.LastTimestamp != _schedule.Timestamps.Last));
        bool succeeded = ffmpeg.Wait();
        if (_hasDisplayRotation
            && ffmpeg.Log.FirstError?.Contains("display_rotation", StringComparison.Ordinal) == true)
        {
            _hasDisplayRotation = false;
            return Try(companions, streams);
        }

        return ffmpeg.WasKilled || ffmpeg.Log.IsDiskFull ? throw VideoSink.Failure(ffmpeg, _video.Name)
            : succeeded && ffmpeg.Log.WriteFault is null ? null : ffmpeg.Failure;
    }

    private ChildProcess Start(List<string> arguments)
    {
        (var ready, _ready) = (_ready, null);
        if (ready?.Arguments.SequenceEqual(arguments) == true)
        {
            return ready.Value.Process;
        }

        ready?.Process.Dispose();
        return new("ffmpeg", arguments);
    }

    private string? ConvertSubtitles(Companion[] streams, OutputFile file)
    {
        using ChildProcess ffmpeg = new("ffmpeg",
        [
            "-copyts", .. Input(_companions!.Path, -_companions.Origin),
            .. streams.SelectMany(stream => new[] { "-map", $"0:{stream.Index}" }), "-map_chapters", "-1",
            "-c", _container.SubtitleCodec!, "-f", _container.Muxer, "-y", ChildProcess.FileArgument(file.WorkingPath),
        ]);
        return ffmpeg.Wait() ? null : ffmpeg.Failure;
    }

    private List<string> Arguments(Companions? companions, List<(Companion Stream, string Encoder)> streams,
        Companion[] early, OutputFile? subtitles, bool isCutAtEnd)
    {
        // An uncut clip keeps whatever sound comes before its first frame, and after its last.
        double first = _schedule.Timestamps.First * _request.Clip.TimeBase.Value;
        double lead = companions is { IsCutAtStart: false } && _container != Container.Avi ? first : 0;

        // The inputs are an empty one that holds ffmpeg back until we close it, the video, the original, and converted
        // subtitles.
        List<string> arguments = ["-copyts", "-f", "ffmetadata", "-i", "pipe:0"];
        arguments.AddRange(_rotation != 0 && _hasDisplayRotation ? ["-display_rotation", $"{_rotation}"] : []);
        arguments.AddRange(["-f", _container.Muxer, .. Input(_video.WorkingPath, lead)]);
        arguments.AddRange(companions is null ? [] : Input(companions.Path, lead - first - companions.Origin));
        arguments.AddRange(subtitles is null ? [] : Input(subtitles.WorkingPath, lead - first));
        arguments.AddRange(["-map", "1:v", "-c", "copy", "-map_metadata:g", "-1", "-max_interleave_delta", "60000000"]);
        arguments.AddRange(["-map_chapters", companions is not null && KeepsChapters ? "2" : "-1"]);
        arguments.AddRange(_rotation != 0 && !_hasDisplayRotation ? ["-metadata:s:v:0", $"rotate={_rotation}"] : []);

        // Matroska wants its attachments last.
        foreach ((int place,
            (Companion stream, string encoder)) in streams.OrderBy(each => each.Stream.Kind == "attachment").Index())
        {
            arguments.AddRange(Array.IndexOf(early, stream) is >= 0 and int index
                ? ["-map", $"3:{index}", $"-c:{place + 1}", "copy"]
                : ["-map", $"2:{stream.Index}", $"-c:{place + 1}", encoder]);
            arguments.AddRange(encoder == "aac" ? [$"-q:{place + 1}", "2"] : []);
            arguments.AddRange(
                companions!.IsCutAtStart || _container == Container.Avi ? CutAtZero(stream, encoder, place + 1) : []);
        }

        arguments.AddRange(
            isCutAtEnd
                ? ["-t", (lead + _schedule.Last * _schedule.TimeBase.Value + 1 / _schedule.Rate.Value).ToText(6)]
                : []);
        return [.. arguments, .. _muxing.Arguments(Whole, isFinal: true)];
    }
}
