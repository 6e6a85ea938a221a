using VideoDenoise.Filters.Stripes;
using VideoDenoise.Live;
using VideoDenoise.Planning;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

public sealed class RefilterTests
{
    [Fact]
    public void A_paused_frame_gets_what_the_new_filter_would_have_made_of_it_with_its_past()
    {
        const int Paused = 19;
        using FramePool pool = new(new(NoisyClip.Width, NoisyClip.Height, Layout.Grey));
        using StripeWorkers workers = new(1);
        var plan = Plan.Make(new(new() { Filter = "none" }, new(pool.Format, new(25)), "the clip", _ => { }));
        using LiveFilter running = new(plan, new(pool.Format, workers), pool);
        using LiveFilter fromStart = new(plan with { Filters = new("auto") }, new(pool.Format, workers), pool);
        using Preview preview = new(pool);
        byte[] expected = [];
        for (int index = 0; index < 30; index++)
        {
            Frame raw = pool.Rent();
            NoisyClip.Samples(index).CopyTo(raw.Bytes);
            raw.Index = index;
            preview.Freeze(index > Paused);
            preview.Offer(raw, raw, running.Cleaning);
            Frame cleaned = fromStart.Apply(raw);
            expected = index == Paused ? cleaned.Bytes.ToArray() : expected;
            pool.Return(cleaned);
        }

        running.Use(new("auto"));
        using CancellationTokenSource ended = new();
        Thread again = new(() => new Refilter(preview, running, pool, 1, () => true).Run(ended.Token));
        again.Start();
        Waiting.Until(() => preview.Plan!.Filters.Text == "auto", "the new picture");
        ended.Cancel();
        again.Join();

        using ShownFrame shown = preview.Borrow()!;
        Assert.Equal(NoisyClip.Samples(Paused), shown.Raw.Bytes.ToArray());
        Assert.Equal(expected, shown.Cleaned.Bytes.ToArray());
    }
}
