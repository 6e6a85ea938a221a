using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>Averages the next few frames in reverse, and fuses that with the average of the past.</summary>
internal sealed class BackwardPass(RunningAverage future, BlockNoise noise)
{
    public RunningAverage Run(RunningAverage past, ReadOnlySpan<Picture> ahead)
    {
        for (int i = ahead.Length - 1; i >= 0; i--)
        {
            future.Take(ahead[i]);
            if (i == ahead.Length - 1)
            {
                future.Restart();
            }
            else
            {
                future.Search();
                future.Align();
            }

            noise.Update(future.Aligner.Quarter);
            future.Fuse();
        }

        noise.Update(past.Aligner.Quarter, FusionRule.TrueShare);
        future.Join(past);
        return future;
    }
}
