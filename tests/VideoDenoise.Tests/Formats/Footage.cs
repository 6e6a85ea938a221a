using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Tests.Formats;

/// <summary>A whole clip in memory, as a source gave it or for a sink to take.</summary>
internal sealed record Footage(ClipInfo Info, List<byte[]> Frames, List<long> Timestamps)
{
    public string? Damage { get; init; }

    public List<string> Warnings { get; init; } = [];

    public FrameFormat Format => Info.Format;

    public double[] Seconds => [.. Timestamps.Select(time => (time - Timestamps[0]) * Info.TimeBase.Value)];

    public byte[] Bytes => [.. Frames.SelectMany(frame => frame)];

    /// <summary>Frames in which any sample may have any value.</summary>
    public static Footage Noise(FrameFormat format, int count = 3, Rational? rate = null)
    {
        Random random = new(count);
        byte[] Next()
        {
            byte[] bytes = new byte[format.ByteCount];
            random.NextBytes(bytes);
            for (int i = 1; format.BitDepth is > 8 and < 16 && i < bytes.Length; i += 2)
            {
                bytes[i] &= (byte)(format.MaxValue >> 8);
            }

            return bytes;
        }

        return new(new(format, rate ?? new(25)) { FrameCount = count },
            [.. Enumerable.Range(0, count).Select(_ => Next())],
            [.. Enumerable.Range(0, count).Select(index => (long)index)]);
    }

    /// <summary>Each time point's layers follow one another.</summary>
    public static Footage Read(
        string path, long start = 0, long? series = null, string? axes = null, string? dataset = null, string? raw = null)
    {
        List<string> warnings = [];
        ReadingSettings reading = new()
        {
            Series = series,
            Axes = axes is null ? null : AxisOrder.Parse(axes),
            Dataset = dataset,
            Raw = raw is null ? null : RawLayout.Parse(raw),
        };
        using IFrameSource source =
            Clips.Open(new(path, warnings.Add) { Start = start, Reading = reading, TakesLayers = true });
        using Frame frame = new(source.Info.Format);
        List<(byte[] Bytes, long Timestamp)> read = [];
        for (int layer = 0; layer < source.Info.Axes.Layers; layer++)
        {
            source.BeginLayer(layer);
            while (source.Read(frame, default))
            {
                Assert.False(SampleWords.Clip(frame.Picture), "A sample is past the clip's depth.");
                read.Add((frame.Bytes.ToArray(), frame.Timestamp));
            }
        }

        read = source.Info.Axes.Layers == 1 ? read : [.. read.OrderBy(each => each.Timestamp)];
        return new(source.Info, read.ConvertAll(each => each.Bytes), read.ConvertAll(each => each.Timestamp))
        {
            Warnings = warnings,
            Damage = source.Damage,
        };
    }

    /// <summary>The same frames, taken in turn as the layers of time points.</summary>
    public Footage InLayers(int channels, int slices = 1) => this with
    {
        Info = Info with { Axes = new(channels, slices), FrameCount = Frames.Count / (channels * slices) },
        Timestamps = [.. Enumerable.Range(0, Frames.Count).Select(index => (long)index / (channels * slices))],
    };

    public List<byte[]> Layer(int layer) => [.. Frames.Where((_, index) => index % Info.Axes.Layers == layer)];

    /// <summary>A frame's samples, of any type.</summary>
    public float[] Values(int frame)
    {
        using PictureBuffer buffer = new(Format);
        Frames[frame].CopyTo(buffer.Bytes);
        float[] values = new float[Format.Width * Format.Height * Format.PlaneCount];
        for (int row = 0; row < Format.Height * Format.PlaneCount; row++)
        {
            (int plane, int y) = Math.DivRem(row, Format.Height);
            SampleRows.Read(buffer.Picture, plane, y, values.AsSpan(row * Format.Width));
        }

        return values;
    }

    /// <summary>Why a file is refused.</summary>
    public static string Refusal(string path) => Assert.ThrowsAny<DenoiseException>(() => Read(path)).Message;

    /// <summary>Runs a whole job without a filter, and gives its warnings.</summary>
    public static List<string> Copy(DenoiseJob job)
    {
        List<string> warnings = [];
        Assert.Null(
            (job with { Filter = "none", OnWarning = warnings.Add }).RunAsync().GetAwaiter().GetResult().Damage);
        return warnings;
    }

    /// <summary>Writes it, and gives the warnings.</summary>
    public List<string> Write(string path, Func<SinkRequest, SinkRequest>? adjust = null)
    {
        List<string> warnings = [];
        SinkRequest request = new(path, Info, warnings.Add);
        using IFrameSink sink = Clips.Create(adjust?.Invoke(request) ?? request);
        WriteTo(sink);
        sink.Complete();
        return warnings;
    }

    public void WriteTo(IFrameSink sink)
    {
        using Frame frame = new(Format);
        int layers = Info.Axes.Layers;
        for (int layer = 0; layer < layers; layer++)
        {
            sink.BeginLayer(layer);
            for (int i = layer; i < Frames.Count; i += layers)
            {
                Frames[i].CopyTo(frame.Bytes);
                (frame.Index, frame.Timestamp) = (i / layers, Timestamps[i]);
                sink.Write(frame, default);
            }
        }
    }

    /// <summary>A sample of a format without subsampling.</summary>
    public int Sample(int frame, int plane, int x, int y)
    {
        int at = ((plane * Format.Height + y) * Format.Width + x) * Format.BytesPerSample;
        return Format.BitDepth > 8 ? BitConverter.ToUInt16(Frames[frame], at) : Frames[frame][at];
    }

    /// <summary>A row's samples, pixel by pixel.</summary>
    public IEnumerable<int> Row(int frame, int y, bool reversedChannels = false) =>
        from x in Enumerable.Range(0, Format.Width)
        from channel in Enumerable.Range(0, Format.PlaneCount)
        select Sample(frame, reversedChannels ? Format.PlaneCount - 1 - channel : channel, x, y);
}
