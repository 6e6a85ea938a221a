using System.Diagnostics;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Tests.Pipeline;

public sealed class FrameQueueTests
{
    [Fact]
    public async Task A_fresh_frame_is_never_dropped_for_a_stale_one_that_was_just_read()
    {
        const int Rounds = 100_000;
        long now = 100 * Stopwatch.Frequency, fresh = 0;
        using FramePool pool = new(CountingSource.Format);
        using FrameQueue queue = new(pool, capacity: 16);
        Task reading = Task.Factory.StartNew(Read, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        for (int round = 0; round < Rounds; round++)
        {
            Put(began: 0);
            Put(began: now);
            queue.DropOlderThan(TimeSpan.FromSeconds(1), now);
        }

        queue.Close();
        await reading;

        Assert.Equal(Rounds, fresh);
        Assert.Equal(0, pool.Outstanding);

        void Put(long began)
        {
            Frame frame = pool.Rent();
            frame.Times.Began = began;
            queue.Put(frame);
        }

        void Read()
        {
            while (queue.Take() is { } frame)
            {
                fresh += frame.Times.Began == now ? 1 : 0;
                pool.Return(frame);
            }
        }
    }
}
