using VideoDenoise.Filters.Adapters;
using VideoDenoise.Filters.Chains;

namespace VideoDenoise.Filters.Noise;

/// <summary>A parsed and checked chain of noise models, not yet tied to a clip.</summary>
internal sealed class NoiseChain(string text, long seed)
{
    private readonly RowNoise[] _steps =
        [.. ChainParser.Parse(text, NoiseModels.All, "noise model")
            .SelectMany(step => step.Definition.Create(step.Arguments))];

    /// <summary>The stages to run in order, as <see cref="FilterChain.Build"/> gives them.</summary>
    public IFilter[] Build(FilterContext context)
    {
        context.Format.RequireUInt16("Adding noise", "Convert the clip first.");

        // Each step, and each field of an interlaced clip, draws from a stream of its own.
        int streams = 0;
        IFilter Create(RowNoise noise, FilterContext frame) => frame.Format.Layout == Layout.Yuv && !noise.TakesYuv
            ? new YuvAdapter(frame, rgb => Create(noise, rgb))
            : new NoiseStage(noise, new RandomStream((ulong)seed).Substream(streams++), frame.Workers);

        return [.. _steps.Select(noise => FilterChain.Stage(context, frame => Create(noise, frame)))];
    }
}
