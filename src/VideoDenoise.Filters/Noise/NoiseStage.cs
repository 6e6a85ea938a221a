namespace VideoDenoise.Filters.Noise;

/// <summary>
/// Adds one kind of noise to a clip. Every row has its own random numbers, so the threads do not matter.
/// </summary>
internal sealed class NoiseStage(RowNoise noise, Dice dice, StripeWorkers workers) : IFilter
{
    private const int Lasting = -1;
    private long _frames;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        Dice fresh = dice.Branch(_frames++), lasting = dice.Branch(Lasting);
        input.CopyTo(output);
        workers.Run(output.Format.Height, (y, _) => noise.Add(output, y, fresh.Branch(y), lasting.Branch(y)));
    }

    public void Dispose()
    {
    }
}
