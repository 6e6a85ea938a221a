using VideoDenoise.Filters.Papers.Median;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rvmf;

/// <summary>
/// The modified and the robust vector median of Morillas and Gregori. They differ only in their last step.
/// </summary>
internal static class RvmfFilter
{
    private static readonly Parameter<int> T =
        Parameter.Whole("t", 3, 1, 8, "How many of the pixels most like the vector median may lend it a channel.");

    public static FilterDefinition Modified { get; } = Define(
        "mvmf",
        "The vector median, with those of its channels repaired that look like impulses.",
        keepsCleanChannels: true);

    public static FilterDefinition Robust { get; } = Define(
        "rvmf",
        "The vector median, with every channel taken from its most robust peer. For dense impulses in single channels.",
        keepsCleanChannels: false);

    private static FilterDefinition Define(string name, string summary, bool keepsCleanChannels)
    {
        RvmfSettings Read(Arguments given, FrameFormat format) =>
            new(given.Get(T), keepsCleanChannels, format.BitDepth);

        return new(name, summary, [T], (given, context) => Create(Read(given, context.Format), context))
        {
            Scalar = (given, input, output) => RvmfScalar.Apply(input, output, Read(given, input.Format)),
        };
    }

    // Among greys, the vector median is the median, and no peer ranks before it.
    private static TiledFilter Create(RvmfSettings settings, FilterContext context) => context.Format.ColourPlanes == 1
        ? MedianFilter.Create(context)
        : new(context, () => new Rvmf128(settings), () => new Rvmf256(settings), () => new Rvmf512(settings));
}

internal sealed record RvmfSettings(int T, bool KeepsCleanChannels, int BitDepth)
{
    public float MaxValue { get; } = (1 << BitDepth) - 1;

    /// <summary>
    /// What a distance adds to dissimilarity: just enough to order pixels that the fuzzy rule finds wholly alike.
    /// </summary>
    public float TieBreak => 1e-9f * (255 / MaxValue);
}
