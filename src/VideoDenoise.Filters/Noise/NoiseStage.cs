namespace VideoDenoise.Filters.Noise;

/// <summary>
/// Adds one kind of noise to a clip. Every row has its own random numbers, so the threads do not matter.
/// </summary>
internal sealed class NoiseStage(RowNoise noise, RandomStream random, StripeWorkers workers) : IFilter
{
    private const int FixedPatternKey = -1;

    private long _frames;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        RandomStream temporal = random.Substream(_frames++);
        RandomStream fixedPattern = random.Substream(FixedPatternKey);
        input.CopyTo(output);
        workers.Run(output.Format.Height, grain: 4, (noise, output, temporal, fixedPattern), static (pass, stripe) =>
        {
            foreach (int y in stripe)
            {
                pass.noise.Add(pass.output, y, pass.temporal.Substream(y), pass.fixedPattern.Substream(y));
            }
        });
    }

    public void Dispose()
    {
    }
}
