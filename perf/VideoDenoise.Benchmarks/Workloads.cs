using OpenCvSharp;

namespace VideoDenoise.Benchmarks;

/// <summary>Everything that is timed.</summary>
internal static class Workloads
{
    private static readonly Footage Impulses = new(new(1920, 1080, Layout.Rgb), "impulse:p=0.1");
    private static readonly Footage LowLight =
        new(Impulses.Format with { Layout = Layout.Yuv, ChromaShiftX = 1, ChromaShiftY = 1 }, "lowlight");

    public static Peer Median3 { get; } =
        new("3x3 median", Impulses, (input, output) => Cv2.MedianBlur(input, output, 3));

    public static Peer Median5 { get; } =
        new("5x5 median", Impulses, (input, output) => Cv2.MedianBlur(input, output, 5));

    public static Peer Bilateral { get; } =
        new("bilateral filter, d=9", Impulses, (input, output) => Cv2.BilateralFilter(input, output, 9, 75, 75));

    /// <summary>Each filter at 1080p and 8 bits, on the noise that it is for.</summary>
    public static Kernel[] Kernels { get; } =
    [
        new("median", Impulses), new("rotf", Impulses), new("vmf", Impulses), new("mvmf", Impulses),
        new("rvmf", Impulses),
        new("rlsf", Impulses), new("mbf", Impulses), new("fms", Impulses with { Noise = "saltpepper:p=0.1" }),
        new("rotf", LowLight with { Noise = Impulses.Noise }), new("auto:preset=fast", LowLight), new("auto", LowLight),
    ];

    /// <summary>Those whose times are divided by one another run close together, as a machine's speed drifts.</summary>
    public static Workload[] All { get; } =
    [
        Bilateral, new Copy(LowLight), new Copy(Impulses), Median3, Median5,
        .. Kernels.SelectMany(kernel => new[] { Narrow(kernel), Small(kernel), kernel, Deep(kernel), Large(kernel) })
            .Distinct(),
    ];

    public static Kernel Narrow(Kernel kernel) => kernel with { VectorBits = Math.Min(256, kernel.VectorBits) };

    public static Kernel Large(Kernel kernel) => On(kernel, kernel.Footage.Format with { Width = 3840, Height = 2160 });

    public static Kernel Small(Kernel kernel) => On(kernel, kernel.Footage.Format with { Width = 256, Height = 256 });

    public static Kernel Deep(Kernel kernel) => On(kernel, kernel.Footage.Format with { BitDepth = 12 });

    private static Kernel On(Kernel kernel, FrameFormat format) =>
        kernel with { Footage = kernel.Footage with { Format = format } };
}
