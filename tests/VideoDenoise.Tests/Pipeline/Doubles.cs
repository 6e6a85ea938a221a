using System.Collections.Concurrent;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Tests.Pipeline;

/// <summary>Frames whose every sample is the frame's number, modulo 256.</summary>
internal sealed class CountingSource(long frames) : IFrameSource
{
    public static readonly FrameFormat Format = new(16, 8, Layout.Grey);

    public ClipInfo Info { get; init; } = new(Format, new(25));

    public IReadOnlyList<string> Files => [];

    public string? Damage { get; init; }

    /// <summary>Is given each frame's number before it is read, and may block or throw.</summary>
    public Action<long, CancellationToken>? Before { get; init; }

    public long Count { get; private set; }

    public bool Disposed { get; private set; }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        Before?.Invoke(Count, cancellation);
        if (Count == frames)
        {
            return false;
        }

        frame.Bytes.Fill((byte)Count);
        frame.Timestamp = Count++;
        return true;
    }

    public void Dispose() => Disposed = true;
}

/// <summary>Notes what it is given.</summary>
internal sealed class NotingSink : IFrameSink
{
    public ConcurrentQueue<(long Index, long Timestamp, byte Sample)> Frames { get; } = [];

    /// <summary>Is given each frame's index before it is written, and may block or throw.</summary>
    public Action<long, CancellationToken>? Before { get; init; }

    public bool Completed { get; private set; }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        Before?.Invoke(frame.Index, cancellation);
        Frames.Enqueue((frame.Index, frame.Timestamp, frame.Bytes[0]));
    }

    public void Complete() => Completed = true;

    public void Dispose()
    {
    }
}

/// <summary>Adds one to a frame's first sample.</summary>
internal sealed class AddingFilter : IFilter
{
    public int Lookbehind { get; init; }

    public int Lookahead { get; init; }

    /// <summary>Is given the first sample of each frame and of those ahead, and may block or throw.</summary>
    public Action<int[]>? Before { get; init; }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        Before?.Invoke([input.Get(0, 0, 0), .. ahead.ToArray().Select(picture => picture.Get(0, 0, 0))]);
        input.CopyTo(output);
        output.Set(0, 0, 0, input.Get(0, 0, 0) + 1);
    }

    public void Dispose()
    {
    }
}

/// <summary>Keeps a frame's top left corner, as samples of any type.</summary>
internal sealed class CornerFilter(FrameFormat corner) : IFilter
{
    public FrameFormat OutputFormat => corner;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        float[] row = new float[input.Format.Width];
        for (int plane = 0; plane < corner.PlaneCount; plane++)
        {
            for (int y = 0; y < corner.PlaneHeight(plane); y++)
            {
                SampleRows.Read(input, plane, y, row);
                SampleRows.Write(row, output, plane, y);
            }
        }
    }

    public void Dispose()
    {
    }
}

internal static class Waiting
{
    /// <summary>Only a hang takes this long.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(40);

    public static void Until(Func<bool> condition, string what)
    {
        for (long end = Environment.TickCount64 + (long)Limit.TotalMilliseconds; !condition(); Thread.Sleep(10))
        {
            Assert.True(Environment.TickCount64 < end, $"Waited in vain for {what}.");
        }
    }

    /// <summary>Blocks as a silent pipe does.</summary>
    public static void ForCancellation(CancellationToken cancellation)
    {
        Assert.True(cancellation.WaitHandle.WaitOne(Limit), "A blocked stage was never cancelled.");
        cancellation.ThrowIfCancellationRequested();
    }
}
