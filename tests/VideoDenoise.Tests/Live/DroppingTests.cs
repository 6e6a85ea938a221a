using System.Diagnostics;
using OpenCvSharp;
using VideoDenoise.Live;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

public sealed class DroppingTests : IDisposable
{
    private readonly FramePool _pool = new(CountingSource.Format);
    private readonly long _now = Stopwatch.GetTimestamp();

    public void Dispose() => _pool.Dispose();

    [Theory]
    [InlineData(0.001, 60, 0)]
    [InlineData(0.001, -1, 9)]
    [InlineData(0.5, -0.36, 9)]
    public void Frames_wait_only_briefly_and_only_for_a_filter_with_time_to_spare(
        double filterSeconds, double first, int next)
    {
        // The fresh frames lie in the future, so that a slow machine cannot make them stale.
        using Backlog backlog = new(_pool, new(CountingSource.Format, new(25)));
        Filter(backlog, frames: 10, filterSeconds);
        for (int i = 0; i < 10; i++)
        {
            backlog.Put(FrameAt(i, first + i / 25.0));
        }

        Assert.Equal((next, next), (backlog.Take()!.Index, backlog.Dropped));
    }

    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(2000, 0)]
    public void A_slow_spell_is_worked_off_and_a_lasting_one_is_not(int slowFrames, double wait)
    {
        using Backlog backlog = new(_pool, new(CountingSource.Format, new(1000)));
        Filter(backlog, frames: 1000, seconds: 0.0005);

        Filter(backlog, slowFrames, seconds: 0.01);

        Assert.Equal(TimeSpan.FromSeconds(wait), backlog.AllowedWait);
    }

    [Fact]
    public void Auto_leaves_no_ghost_across_dropped_frames()
    {
        // Every seventh frame of the sample, with its pans and flying balls, against those frames cleaned alone.
        using Denoiser temporal = new(), alone = new("auto:temporal=off");
        using VideoCapture noisy = new(Path.Combine(Repository.Root, "media/noisy.mp4")),
            clean = new(Path.Combine(Repository.Root, "media/clean.mp4"));
        using Mat frame = new(), truth = new(), result = new(), single = new();
        int index = 0;
        for (; noisy.Read(frame) && clean.Read(truth); index++)
        {
            if (index < 3 || index % 7 == 0)
            {
                temporal.Denoise(frame, result);
                alone.Denoise(frame, single);
                Assert.InRange(Cv2.PSNR(truth, result) - Cv2.PSNR(truth, single), -0.5, 10);
            }
        }

        Assert.Equal(36, index);
    }

    [Fact]
    public void A_disk_that_falls_behind_is_reported_once_and_at_once_and_its_loss_counted()
    {
        NotingSink sink = new();
        List<int> toldAt = [];
        int index = 0;
        using Recorder recorder = new(sink, CountingSource.Format, _pool, log: null, () => toldAt.Add(index));

        // Nothing is written while five seconds of frames arrive.
        for (; index < 50; index++)
        {
            recorder.Put(FrameAt(index, index * 0.105));
        }

        recorder.Close();
        recorder.Run(default);

        Assert.Equal([20], toldAt);
        Assert.Equal(30, recorder.Lost);
        Assert.Equal(Enumerable.Range(30, 20), sink.Frames.Select(frame => (int)frame.Index));
        Assert.True(sink.Completed);
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_view_gets_the_newest_frame_and_one_that_keeps_it_holds_nothing_up()
    {
        using Preview preview = new(_pool);
        ShownFrame? first = null;
        for (int i = 0; i < 1000; i++)
        {
            (Frame raw, Frame cleaned) = (FrameAt(i, 0), FrameAt(i, 0));
            preview.Offer(raw, cleaned, default);
            _pool.Return(raw);
            _pool.Return(cleaned);
            first ??= preview.Borrow();
        }

        using ShownFrame newest = preview.Borrow()!;
        Assert.Equal((0, 999), (first!.Cleaned.Index, newest.Cleaned.Index));

        // The raw past, the newest cleaned frame, and the two that the view kept.
        Assert.Equal(128 + 1 + 2, _pool.Outstanding);
    }

    private static void Filter(Backlog backlog, int frames, double seconds)
    {
        for (int i = 0; i < frames; i++)
        {
            backlog.Filtered((long)(seconds * Stopwatch.Frequency));
        }
    }

    private Frame FrameAt(int index, double secondsFromNow)
    {
        Frame frame = _pool.Rent();
        (frame.Index, frame.Times) = (index, new(_now + (long)(secondsFromNow * Stopwatch.Frequency), 0));
        return frame;
    }
}
