using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rlsf;

/// <summary>The robust local similarity filter of Smolka and Kusnik.</summary>
internal static class RlsfFilter
{
    private static readonly Parameter<int> Radius =
        Parameter.Whole("radius", 4, 1, 10, "The block that is averaged is 2 x radius + 1 pixels wide.");
    private static readonly Parameter<int> Alpha =
        Parameter.Whole("alpha", 4, 1, 9, "How many of the central 3x3 pixels a pixel must resemble.");
    private static readonly Parameter<double> Sigma = Parameter.Number(
        "sigma", 100, 0.01, 1000, "The kernel's width in 8-bit levels. Higher smooths more; try 50 for light noise.");
    private static readonly Parameter<Kernel> KernelName =
        Parameter.Choice("kernel", Kernel.Epanechnikov, "How a pixel's weight falls with its distance.");

    public static FilterDefinition Definition { get; } =
        new("rlsf", "Smooths strong grain mixed with impulses, and keeps edges.", [Radius, Alpha, Sigma, KernelName],
            Create)
        {
            Scalar = (given, input, output) => RlsfScalar.Apply(input, output, Read(given, input.Format)),
        };

    private static RlsfSettings Read(Arguments given, FrameFormat format) =>
        new(given.Get(Radius), given.Get(Alpha), given.Get(Sigma) * format.Level(), given.Get(KernelName));

    private static TiledFilter Create(Arguments given, FilterContext context)
    {
        FrameFormat format = context.Format;
        RlsfSettings settings = Read(given, format);
        return new(
            context,
            () => new Rlsf128(format, settings),
            () => new Rlsf256(format, settings),
            () => new Rlsf512(format, settings));
    }
}

internal enum Kernel { Epanechnikov, Triangular, Biweight, Triweight, Tricube, Gaussian, Cosine }

/// <summary>Sigma is in the clip's own units.</summary>
internal sealed record RlsfSettings(int Radius, int Alpha, double Sigma, Kernel Kernel)
{
    /// <summary>The Gaussian is under 1e-30 from here on, and counts as zero.</summary>
    public const float GaussianSupport = 8.3f;

    /// <summary>The distance, in sigmas, from which a weight is zero.</summary>
    public float Support => Kernel == Kernel.Gaussian ? GaussianSupport : 1;
}
