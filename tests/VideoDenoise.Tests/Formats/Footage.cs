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

    public static Footage Read(string path, long start = 0)
    {
        List<string> warnings = [];
        using IFrameSource source = Clips.Open(new(path, warnings.Add) { Start = start });
        using Frame frame = new(source.Info.Format);
        Footage footage = new(source.Info, [], []) { Warnings = warnings };
        while (source.Read(frame, default))
        {
            Assert.False(SampleWords.Clip(frame.Picture), "A sample is past the clip's depth.");
            footage.Frames.Add(frame.Bytes.ToArray());
            footage.Timestamps.Add(frame.Timestamp);
        }

        return footage with { Damage = source.Damage };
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
        for (int i = 0; i < Frames.Count; i++)
        {
            Frames[i].CopyTo(frame.Bytes);
            (frame.Index, frame.Timestamp) = (i, Timestamps[i]);
            sink.Write(frame, default);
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
