using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using VideoDenoise.Cli.Web;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Review;

/// <summary>A clip under review: what is known of it, and its raw frames. Any thread may use it.</summary>
internal sealed class OpenClip : IDisposable
{
    private readonly Lock _reading = new();
    private readonly ConcurrentQueue<string> _warnings = [];
    private readonly ServedFolder _folder;
    private readonly FrameReader _reader;
    private readonly FramePool _pool;
    private (long Index, int Layer, double? Seconds, PackedPicture Picture)? _last;
    private string? _damage;
    private bool _isDisposed;

    public OpenClip(ServedFolder folder, ClipName name)
    {
        (_folder, Name) = (folder, name);
        _reader = NewReader();
        try
        {
            IFrameSource source = _reader.Source(default);
            Info = source.Info;
            _pool = new(Info.Format);
            Frames = source.CountFrames(default) ?? CountByReading();
            if (Frames == 0)
            {
                throw new DenoiseException($"'{name.Name}' has no frames. Check that it was recorded or copied in full.");
            }

            if (source.Shortfall is { } shortfall)
            {
                Warn(shortfall);
            }
        }
        catch
        {
            _reader.Dispose();
            _pool?.Dispose();
            throw;
        }
    }

    public ClipName Name { get; }

    public ClipInfo Info { get; }

    public long Frames { get; }

    /// <summary>What the readers have said, and what was wrong with the frames that have been read.</summary>
    public IEnumerable<string> Warnings => _warnings.Append(_damage).OfType<string>().Distinct();

    /// <summary>Another way into the clip, with a place of its own.</summary>
    public FrameReader NewReader() => new(Open);

    /// <summary>A frame's real time, from the trigger if there is one. Null where the clip records no rate.</summary>
    public double? SecondsAt(long timestamp) => Info.TrueRate is { } rate
        ? (Info.Details.Camera.SecondsAfterTrigger ?? 0) + timestamp * Info.TimeBase.Value * Info.Rate.Value / rate.Value
        : null;

    public (PackedPicture Picture, double? Seconds) Raw(long index, int layer)
    {
        lock (_reading)
        {
            if (_isDisposed)
            {
                throw new OperationCanceledException();
            }

            if (_last is not { } last || (last.Index, last.Layer) != (index, layer))
            {
                Frame? frame = _reader.Read(index, layer, _pool, default);
                string? damage = _reader.Source(default).Damage;
                try
                {
                    _last = last = frame?.Index == index
                        ? (index, layer, SecondsAt(frame.Timestamp), new(frame.Picture))
                        : throw new DenoiseException($"Frame {index} cannot be read. {damage}".TrimEnd());
                }
                finally
                {
                    _pool.Return(frame);
                }

                _damage = damage ?? _damage;
            }

            return (last.Picture, last.Seconds);
        }
    }

    public JsonObject Describe()
    {
        ClipDetails details = Info.Details;
        return new()
        {
            ["frames"] = Frames,
            ["hasColour"] = Info.Format.Layout != Layout.Grey,
            ["format"] = FormatWords.Describe(Info.Format),
            ["camera"] = details.Camera.Model,
            ["rate"] = Info.TrueRate?.Value,
            ["exposure"] = details.Camera.Exposure,
            ["triggerFrame"] = details.Camera.TriggerFrame,
            ["hasTriggerTime"] = details.Camera.SecondsAfterTrigger is not null,
            ["channels"] = new JsonArray([.. Enumerable.Range(0, Info.Axes.Channels)
                .Select(channel => (JsonNode?)details.ChannelNames.ElementAtOrDefault(channel))]),
            ["slices"] = Info.Axes.Slices,
            ["series"] = details.SeriesCount,
            ["degrees"] = details.Orientation.Degrees,
            ["flipped"] = details.Orientation.Flipped,
            ["pixelAspect"] = Info.PixelAspect?.Value,
            ["valueScale"] = details.ValueScale is { } scale
                ? new JsonObject { ["zero"] = scale.Zero, ["gain"] = scale.Gain, ["unit"] = scale.Unit }
                : null,
        };
    }

    public void Dispose()
    {
        lock (_reading)
        {
            _isDisposed = true;
            _reader.Dispose();
            _pool.Dispose();
        }
    }

    private IFrameSource Open(CancellationToken cancellation)
    {
        IFrameSource source = Opening.Clip(
            new(_folder.PathOfClip(Name.Name), Warn) { Reading = Name.Reading, TakesLayers = true }, cancellation);
        try
        {
            _folder.Require(source.Files);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    // Each opening says the same again.
    private void Warn(string line)
    {
        if (!_warnings.Contains(line))
        {
            _warnings.Enqueue(line);
        }
    }

    private long CountByReading()
    {
        long count = 0;
        while (_reader.Read(count, 0, _pool, default) is { } frame)
        {
            count = frame.Index + 1;
            _pool.Return(frame);
        }

        return count;
    }
}
