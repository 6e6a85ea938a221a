using VideoDenoise.Pipeline;
using VideoDenoise.Timing;

namespace VideoDenoise.Tests.Pipeline;

public sealed class FilePipelineTests : IDisposable
{
    private const long Endless = long.MaxValue;

    private readonly FramePool _pool = new(CountingSource.Format);
    private readonly FrameLog _log = new(new(1, 25));

    public void Dispose() => _pool.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Every_frame_passes_every_filter_once_and_in_order(int filters)
    {
        NotingSink sink = new();

        Run(new(1000), sink, [.. Enumerable.Range(0, filters).Select(i => new AddingFilter { Lookahead = i })]);

        Assert.Equal(Enumerable.Range(0, 1000).Select(i => ((long)i, (long)i, (byte)(i + filters))), sink.Frames);
        Assert.Equal(1000, _log.Frames);
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_filter_sees_the_frames_ahead_until_the_clip_ends()
    {
        List<int[]> seen = [];

        Run(new(4), new(), [new AddingFilter { Lookahead = 2, Before = seen.Add }]);

        Assert.Equal([[0, 1, 2], [1, 2, 3], [2, 3], [3]], seen);
    }

    [Fact]
    public void The_stages_overlap()
    {
        // The first frame is written only once the second is being filtered and the third read.
        using Barrier together = new(3);
        void Meet(bool now) => Assert.True(!now || together.SignalAndWait(Waiting.Limit));
        NotingSink sink = new() { Before = (index, _) => Meet(index == 0) };

        Run(new(3) { Before = (index, _) => Meet(index == 2) }, sink,
            [new AddingFilter { Before = samples => Meet(samples[0] == 1) }]);

        Assert.Equal(3, sink.Frames.Count);
    }

    [Fact]
    public void A_slow_encoder_holds_the_source_back()
    {
        NotingSink sink = new() { Before = (index, _) => Thread.Sleep(index == 0 ? 200 : 0) };

        Run(new(2000), sink, [new AddingFilter()]);

        Assert.Equal(2000, sink.Frames.Count);
        Assert.InRange(_pool.Allocated, 1, 140);
    }

    [Theory]
    [InlineData("capture", 0)]
    [InlineData("capture", 200)]
    [InlineData("filter", 0)]
    [InlineData("filter", 200)]
    [InlineData("encode", 0)]
    [InlineData("encode", 200)]
    public void A_failing_stage_stops_the_others_and_every_frame_is_returned(string failing, int at)
    {
        DenoiseException fault = new(failing);
        void Step(string stage, long index) => _ = stage == failing && index == at ? throw fault : 0;

        Exception thrown = Assert.Throws<DenoiseException>(() => Run(
            new(Endless) { Before = (index, _) => Step("capture", index) },
            new() { Before = (index, _) => Step("encode", index) },
            [new AddingFilter { Lookahead = 2, Before = samples => Step("filter", samples[0]) }]));

        Assert.Same(fault, thrown);
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_failing_filter_frees_a_blocked_source_and_a_blocked_sink()
    {
        using CountdownEvent blocked = new(2);
        void Block(CancellationToken cancellation)
        {
            blocked.Signal();
            Waiting.ForCancellation(cancellation);
        }

        Assert.Throws<InvalidDataException>(() => Run(
            new(Endless) { Before = (index, cancellation) => When(index == 2, () => Block(cancellation)) },
            new() { Before = (_, cancellation) => Block(cancellation) },
            [new AddingFilter { Before = samples =>
                When(samples[0] == 1 && blocked.Wait(Waiting.Limit), () => throw new InvalidDataException()) }]));

        Assert.Equal(0, _pool.Outstanding);
    }

    [Theory]
    [InlineData("capture")]
    [InlineData("filter")]
    [InlineData("encode")]
    public void An_abort_in_any_stage_throws_and_every_frame_is_returned(string during)
    {
        using CancellationTokenSource abort = new();
        void Step(string stage, long index) => When(stage == during && index == 100, abort.Cancel);

        Assert.Throws<OperationCanceledException>(() => Run(
            new(Endless) { Before = (index, _) => Step("capture", index) },
            new() { Before = (index, _) => Step("encode", index) },
            [new AddingFilter { Lookahead = 1, Before = samples => Step("filter", samples[0]) }],
            abort: abort.Token));

        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_stop_writes_all_that_was_filtered()
    {
        using CancellationTokenSource stop = new();
        NotingSink sink = new();

        Run(new(Endless), sink, [new AddingFilter { Before = samples => When(samples[0] == 99, stop.Cancel) }],
            stop.Token);

        Assert.Equal(Enumerable.Range(0, 100), sink.Frames.Select(frame => (int)frame.Index));
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_stop_writes_the_frames_that_a_long_window_holds()
    {
        using CancellationTokenSource stop = new();
        NotingSink sink = new();
        AddingFilter filter = new() { Lookahead = 150, Before = samples => When(samples[0] == 9, stop.Cancel) };

        Run(new(Endless), sink, [filter], stop.Token);

        Assert.Equal(Enumerable.Range(0, 160), sink.Frames.Select(frame => (int)frame.Index));
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void An_abort_does_not_filter_the_frames_that_are_held()
    {
        using CancellationTokenSource abort = new();
        int filtered = 0;
        AddingFilter first = new() { Lookahead = 150, Before = _ => When(++filtered == 10, abort.Cancel) };

        Assert.Throws<OperationCanceledException>(
            () => Run(new(Endless), new(), [first, new AddingFilter { Lookahead = 150 }], abort: abort.Token));

        Assert.Equal(10, filtered);
        Assert.Equal(0, _pool.Outstanding);
    }

    [Fact]
    public void A_chain_needs_what_its_stages_need_together_and_says_how_its_window_fills()
    {
        using ChainRunner chain = new(
            [new AddingFilter { Lookbehind = 7, Lookahead = 100 }, new AddingFilter { Lookbehind = 2, Lookahead = 20 }],
            _pool);
        List<int> held = [];
        FilePipeline pipeline = new(new CountingSource(1000), chain, null, _pool, _log) { Filling = held.Add };

        pipeline.Run(default, default);

        Assert.Equal((9, 120), (chain.Lookbehind, chain.Lookahead));
        Assert.Equal(Enumerable.Range(2, 119), held);
        Assert.InRange(_pool.Allocated, 120, 120 + 140);
    }

    [Fact]
    public void Stages_may_change_the_format()
    {
        FrameFormat floats = new(9, 5, Layout.Grey, 32) { SampleType = SampleType.Float };
        FrameFormat small = new(3, 2, Layout.Grey);
        NotingSink sink = new();

        Run(new(200), sink, [new CornerFilter(floats), new CornerFilter(small), new AddingFilter { Lookahead = 3 }]);

        Assert.Equal(Enumerable.Range(1, 200), sink.Frames.Select(frame => (int)frame.Sample));
        Assert.Equal(0, _pool.Outstanding);
    }

    private static void When(bool condition, Action action)
    {
        if (condition)
        {
            action();
        }
    }

    private void Run(CountingSource source, NotingSink sink, IFilter[] filters, CancellationToken stop = default,
        CancellationToken abort = default)
    {
        using ChainRunner chain = new(filters, _pool);
        new FilePipeline(source, chain, sink, _pool, _log).Run(stop, abort);
    }
}
