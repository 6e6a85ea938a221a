using System.Threading.Channels;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Live.Recording;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live;

/// <summary>
/// Takes dark frames during a run. They are saved and then read as <c>--dark</c> reads them, so both give one result.
/// </summary>
internal sealed class DarkFrames(ClipInfo clip, LiveFilter filter, FramePool pool) : IDisposable
{
    // A second's worth, within these.
    private const int FewestFrames = 64, MostFrames = 256;
    private const long MostWaitingBytes = 48 << 20;

    private FrameQueue? _queue;
    private Thread? _taking;

    public int Count { get; } = (int)Math.Clamp(clip.Rate.Value, FewestFrames, MostFrames);

    public bool IsTaking => _taking is { IsAlive: true };

    /// <summary>Is given every frame as it is captured, and never waits.</summary>
    public void Offer(Frame frame) => _queue?.Put(pool.Share(frame));

    /// <summary>Begins with the next frame. The lines on what came of it are given on another thread.</summary>
    public void Take(Action<string> tell, Action<string> warn)
    {
        int room = FrameQueue.Capacity(clip.Format, MostWaitingBytes, Count);
        FrameQueue queue = _queue = new(pool, room, BoundedChannelFullMode.DropOldest);
        _taking = new(() => Run(queue, tell, warn)) { IsBackground = true, Name = "dark" };
        _taking.Start();
    }

    /// <summary>Stops subtracting dark frames, whether they were taken here or given.</summary>
    public void Forget() => Use(null, _ => { });

    /// <summary>No more frames will come.</summary>
    public void Close() => _queue?.Close();

    public void Dispose()
    {
        Close();
        _taking?.Join();
    }

    // A failure here must not end a recording.
    private void Run(FrameQueue queue, Action<string> tell, Action<string> warn)
    {
        string extension = clip.Format.Layout == Layout.Yuv ? ".y4m" : ".tif";
        string path = FreeNames.Numbered(FreeNames.Dated("dark") + extension);
        try
        {
            if (Save(queue, path))
            {
                List<string> doubts = [];
                Use(CalibrationClip.Read("dark", path, doubts.Add, default), doubts.Add);
                tell($"Subtracting {Count} dark frames. Next time: --dark {path}");
                doubts.ForEach(warn);
            }
        }
        catch (Exception error) when (error is DenoiseException or IOException or UnauthorizedAccessException)
        {
            warn($"No dark frames were taken. {error.Message}");
        }
    }

    /// <summary>False, and no file, if the run ends first.</summary>
    private bool Save(FrameQueue queue, string path)
    {
        try
        {
            // They must not be turned upright. What a format cannot keep, such as uneven times, means nothing here.
            ClipInfo plain = clip with { FrameCount = Count, Details = ClipDetails.None };
            using IFrameSink sink = Clips.Create(new(path, plain, _ => { }));
            for (int saved = 0; saved < Count; saved++)
            {
                if (queue.Take() is not { } frame)
                {
                    return false;
                }

                Stages.Encode(frame, sink, null, pool, default);
            }

            sink.Complete();
            return true;
        }
        finally
        {
            _queue = null;
            queue.Dispose();
        }
    }

    private void Use(CalibrationClip? dark, Action<string> warn)
    {
        Plan changed = filter.Plan.WithDark(dark, warn);
        filter.Change(now => changed with { Filters = now.Filters });
    }
}
