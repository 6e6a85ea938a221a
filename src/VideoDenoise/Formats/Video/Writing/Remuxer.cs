using VideoDenoise.Formats.Keeping;

namespace VideoDenoise.Formats.Video;

/// <summary>
/// Copies the finished video into a second file, together with the input's sound, subtitles and chapters, and flags its
/// rotation. Only then is it known where to cut those, and a stream that will not fit cannot cost the encoding.
/// </summary>
internal sealed class Remuxer
{
    private readonly SinkRequest _request;
    private readonly Container _container;
    private readonly Schedule _schedule;
    private readonly Companions? _companions;
    private readonly List<(Companion Stream, string Encoder)> _streams = [];
    private readonly int _rotation;
    private bool _hasDisplayRotation = true;

    /// <summary>Says at once what will be converted or left out.</summary>
    public Remuxer(SinkRequest request, Container container, Schedule schedule)
    {
        (_request, _container, _schedule, _rotation) = (request, container, schedule, request.Clip.Details.Orientation.Degrees);
        if (request.Clip.Details.Companions is not { } companions)
        {
            return;
        }

        List<string> lost = [], converted = [];
        foreach (Companion stream in companions.Streams)
        {
            string? encoder = schedule.ChangesSpeed && stream.Kind is not ("attachment" or "cover") ? null : container.EncoderFor(stream);
            _streams.AddRange(encoder is null ? [] : [(stream, encoder)]);
            (encoder is null ? lost : converted).AddRange(encoder == "copy" ? [] : [encoder is null ? $"{stream}" : $"{stream} to {encoder}"]);
        }

        KeepsChapters = companions.HasChapters && container != Container.Avi && !schedule.ChangesSpeed;
        lost.AddRange(companions.HasChapters && !KeepsChapters ? ["the chapters"] : []);
        _companions = _streams.Count > 0 || KeepsChapters ? companions : null;
        if (lost.Count + converted.Count > 0)
        {
            Losses.Tell(request, (schedule.ChangesSpeed ? "plays at another speed than the input." : "cannot hold all of the input as it is.")
                + (converted.Count > 0 ? $" Converted: {string.Join(", ", converted)}." : "") + (lost.Count > 0 ? $" Left out: {string.Join(", ", lost)}." : ""));
        }
    }

    public bool IsNeeded => _companions is not null || _rotation != 0;

    private bool KeepsChapters { get; }

    /// <summary>Writes <paramref name="whole"/>, giving up what it must, step by step.</summary>
    public void Run(OutputFile video, OutputFile whole, Muxing muxing)
    {
        List<(Companion Stream, string Encoder)> converted = [.. _streams.Where(each => each.Stream.Kind == "audio").Select(each => (each.Stream, _container.AudioCodec))];
        if (Try(_companions, _streams) is not { } failure)
        {
            return;
        }

        string outcome = converted.Count > 0 && Try(_companions, converted) is null ? $"The sound was converted to {_container.AudioCodec}, and any other stream left out."
            : Try(null, []) is { } fatal ? throw new DenoiseException($"Cannot write '{whole.Name}': {fatal}.")
            : "It holds the video alone.";
        Losses.Tell(_request, $"could not be given the input's other streams: {failure}. {outcome}");

        string? Try(Companions? companions, List<(Companion, string)> streams)
        {
            using ChildProcess ffmpeg = new("ffmpeg", [.. Arguments(video, companions, streams), .. muxing.Arguments(whole, isFinal: true)]);
            bool succeeded = ffmpeg.Wait();
            if (_hasDisplayRotation && ffmpeg.Log.FirstError?.Contains("display_rotation", StringComparison.Ordinal) == true)
            {
                _hasDisplayRotation = false;
                return Try(companions, streams);
            }

            return ffmpeg.WasKilled || ffmpeg.Log.IsDiskFull ? throw VideoSink.Failure(ffmpeg, whole.Name) : succeeded && ffmpeg.Log.WriteFault is null ? null : ffmpeg.Failure;
        }
    }

    private List<string> Arguments(OutputFile video, Companions? companions, List<(Companion Stream, string Encoder)> streams)
    {
        // An uncut clip keeps whatever sound comes before its first frame, and after its last.
        double first = _schedule.Timestamps.First * _request.Clip.TimeBase.Value;
        double lead = companions is { IsCutAtStart: false } && _container != Container.Avi ? first : 0;
        List<string> arguments = ["-copyts", "-itsoffset", lead.ToText(6)];
        arguments.AddRange(_rotation != 0 && _hasDisplayRotation ? ["-display_rotation", $"{_rotation}"] : []);
        arguments.AddRange(["-f", _container.Muxer, "-i", ChildProcess.FileArgument(video.WorkingPath)]);
        arguments.AddRange(companions is null ? [] : ["-itsoffset", (lead - first - companions.Origin).ToText(6), "-protocol_whitelist", "file", "-i", ChildProcess.FileArgument(companions.Path)]);
        arguments.AddRange(["-map", "0:v", "-c", "copy", "-map_metadata:g", "-1", "-map_chapters", companions is not null && KeepsChapters ? "1" : "-1", "-max_interleave_delta", "60000000"]);
        arguments.AddRange(_rotation != 0 && !_hasDisplayRotation ? ["-metadata:s:v:0", $"rotate={_rotation}"] : []);

        // Matroska wants its attachments last.
        foreach ((int place, (Companion stream, string encoder)) in streams.OrderBy(each => each.Stream.Kind == "attachment").Index())
        {
            arguments.AddRange(["-map", $"1:{stream.Index}", $"-c:{place + 1}", encoder]);
            arguments.AddRange(encoder == "aac" ? [$"-q:{place + 1}", "2"] : []);
            if ((companions!.IsCutAtStart || _container == Container.Avi) && stream.Kind is "audio" or "subtitle")
            {
                // What ends before the cut goes. A subtitle that spans it is shortened.
                arguments.AddRange([$"-bsf:{place + 1}", stream.Kind == "audio" ? @"noise=amount=0:drop=lt(pts\,0)"
                    : @"noise=amount=0:drop=lte(pts+duration\,0),setts=pts=max(PTS\,0):dts=max(DTS\,0):duration=DURATION+min(PTS\,0)"]);
            }
        }

        bool isCutAtEnd = companions is not null && companions.LastTimestamp != _schedule.Timestamps.Last;
        arguments.AddRange(isCutAtEnd ? ["-t", (lead + _schedule.Last * _schedule.TimeBase.Value + 1 / _schedule.Rate.Value).ToText(6)] : []);
        return arguments;
    }
}
