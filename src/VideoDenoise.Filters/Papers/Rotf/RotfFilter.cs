using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>The reduced ordering switching filter of Smolka and Malik.</summary>
internal static class RotfFilter
{
    private static readonly Parameter<int> K = Parameter.Whole(
        "k", 2, 1, 8, "How many of a pixel's nearest neighbours count. Raise it for impulses in clumps.");
    private static readonly Parameter<double> Threshold = Parameter.Number(
        "threshold", 40, 0, 4000, "How far a pixel must stand out, in 8-bit levels. Lower replaces more.");

    public static FilterDefinition Definition { get; } =
        new("rotf", "Replaces impulses (specks, hot pixels) and leaves every other pixel as it was.", [K, Threshold],
            Create)
        {
            Scalar = (given, input, output) => RotfScalar.Apply(input, output, Read(given, input.Format)),
        };

    private static RotfSettings Read(Arguments given, FrameFormat format) =>
        new(given.Get(K), given.Get(Threshold) * format.Level());

    private static TiledFilter Create(Arguments given, FilterContext context)
    {
        (int k, double threshold) = Read(given, context.Format);
        return k switch
        {
            1 => Create<One>(context, threshold),
            2 => Create<Two>(context, threshold),
            3 => Create<Three>(context, threshold),
            4 => Create<Four>(context, threshold),
            5 => Create<Five>(context, threshold),
            6 => Create<Six>(context, threshold),
            7 => Create<Seven>(context, threshold),
            _ => Create<Eight>(context, threshold),
        };
    }

    private static TiledFilter Create<TK>(FilterContext context, double threshold) where TK : ICount => new(
        context,
        () => new Rotf128<TK>(context.Format, threshold),
        () => new Rotf256<TK>(context.Format, threshold),
        () => new Rotf512<TK>(context.Format, threshold));
}

/// <summary>The threshold is in the clip's own units.</summary>
internal sealed record RotfSettings(int K, double Threshold);
