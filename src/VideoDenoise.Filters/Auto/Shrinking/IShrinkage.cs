using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>Removes the noise that fusion left, by shrinking DCT coefficients. No block's mean is shrunk.</summary>
internal interface IShrinkage
{
    void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output);
}
