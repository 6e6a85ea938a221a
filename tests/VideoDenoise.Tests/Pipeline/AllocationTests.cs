namespace VideoDenoise.Tests.Pipeline;

// It counts what the whole process allocates, so no other test may run beside it.
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(AllocationTests))]
public sealed class AllocationTests
{
    [Theory]
    [InlineData("auto")]
    [InlineData("rotf,rlsf")]
    public async Task A_frame_allocates_next_to_nothing(string filter)
    {
        using TempFolder folder = new();
        DenoiseJob job = new(NoisyClip.Write(folder["in.y4m"], frames: 1200),
            folder["out.y4m"])
        { Filter = filter, TimingsPath = folder["t.csv"], Overwrite = true };
        await Allocated(job with { Frames = 10 });

        long few = await Allocated(job with { Frames = 200 }), many = await Allocated(job);

        Assert.InRange((many - few) / 1000, -200, 200);
    }

    private static async Task<long> Allocated(DenoiseJob job)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        await job.RunAsync();
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }
}
