using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Mbf;

/// <summary>The bilateral filter over cheapest paths of Malik and Smolka.</summary>
internal static class MbfFilter
{
    public const int MaxRadius = 7;

    private static readonly Parameter<int> Radius =
        Parameter.Whole("radius", 2, 1, MaxRadius, "The window that is averaged is 2 x radius + 1 pixels wide.");
    private static readonly Parameter<double> H = Parameter.Number(
        "h", 200, 0.01, 10000, "The path cost, in 8-bit levels, at which a weight falls to 1/e. Higher smooths more.");

    public static FilterDefinition Definition { get; } =
        new("mbf", "Smooths grain mixed with impulses, along paths that cross no edge.", [Radius, H], Create)
        {
            Scalar = (given, input, output) => MbfScalar.Apply(input, output, Read(given, input.Format)),
        };

    private static MbfSettings Read(Arguments given, FrameFormat format) =>
        new(given.Get(Radius), given.Get(H) * format.Level());

    private static TiledFilter Create(Arguments given, FilterContext context)
    {
        FrameFormat format = context.Format;
        MbfSettings settings = Read(given, format);
        return new(
            context,
            () => new Mbf128(format, settings),
            () => new Mbf256(format, settings),
            () => new Mbf512(format, settings));
    }
}

/// <summary>H is in the clip's own units.</summary>
internal sealed record MbfSettings(int Radius, double H);
