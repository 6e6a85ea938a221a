using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;
using VideoDenoise.Recipes;
using VideoDenoise.Showing;

namespace VideoDenoise;

/// <summary>Settles how a job's clip is shown.</summary>
internal static class JobShowing
{
    /// <summary>A fitted recipe, with its presentation. The source is not read: a second one is opened.</summary>
    public static Recipe Add(
        Recipe recipe, DenoiseJob job, IFrameSource source, SourceRequest request,
        params ReadOnlySpan<CancellationToken> cancellations)
    {
        if (job.Show.ChangesTone && recipe.Depth == OutputDepth.Float)
        {
            throw new UsageException("--depth float keeps the input's units, which --levels, --gamma and "
                + "--white-balance give up. Give --depth 16, or leave it out for 8 bits.");
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellations);
        LightSamples? light = null;
        try
        {
            var shown = Presentation.Of(job.Show, source.Info, () => light = Measure(), job.Warn);
            if (shown.Choice is { } choice)
            {
                job.OnChoice?.Invoke($"Chose {choice}");
            }

            return recipe with { Shown = shown };
        }
        finally
        {
            light?.Dispose();
        }

        LightSamples Measure()
        {
            if (!ClipSampler.CanSample(source))
            {
                throw new UsageException($"'{Passwords.Hide(job.Input)}' can be read only once, and auto must see the "
                    + "whole clip first. Give figures, as --levels LOW:HIGH and --white-balance R:G:B, or a file.");
            }

            using StripeWorkers workers = new(job.Threads);
            using FramePool pool = new(source.Info.Format);
            Recipe unfiltered = recipe with { Filters = FilterChain.None, Depth = OutputDepth.AsInput };
            using ChainRunner prepare = unfiltered.Build(new(pool.Format, workers), pool);
            return new ClipSampler(request, prepare, pool, either.Token).Measure();
        }
    }
}
