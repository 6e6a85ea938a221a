using VideoDenoise.Filters.Papers.Rlsf;

namespace VideoDenoise.Filters.Tests.Papers;

/// <summary>
/// Holds the kernels to an independent NumPy version of the papers, on a photograph. Skipped where either is absent.
/// </summary>
public class ReferenceTests
{
    private static readonly FrameFormat Crop = new(112, 96, Layout.Rgb);

    private static readonly (string Chain, string Noise, string Call)[] Cases =
    [
        ("rotf", "impulses(x, 0.2, rng)", "rotf(x)"),
        ("rotf:k=3:threshold=70", "impulses(x, 0.3, rng)", "rotf(x, 3, 70)"),
        ("rlsf", "impulses(gaussian(x, 30, rng), 0.3, rng)", "rlsf(x)"),
        ("rlsf:sigma=50", "impulses(gaussian(x, 10, rng), 0.1, rng)", "rlsf(x, sigma=50)"),
        .. Enum.GetNames<Kernel>().Select(name => name.ToLowerInvariant()).Select(kernel =>
            ($"rlsf:radius=2:alpha=3:kernel={kernel}", "impulses(gaussian(x, 30, rng), 0.3, rng)",
                $"rlsf(x, 2, 3, 100, '{kernel}')")),
        ("mbf", "impulses(gaussian(x, 20, rng), 0.2, rng)", "mbf(x)"),
        ("mbf:radius=4:h=120", "impulses(gaussian(x, 30, rng), 0.3, rng)", "mbf(x, 4, 120)"),
        ("median", "channel_impulses(x, 0.2, rng)", "vmmf(x)"),
        ("vmf", "channel_impulses(x, 0.2, rng)", "vmf(x)"),
        ("mvmf", "channel_impulses(x, 0.2, rng)", "robust_vmf(x, modified=True)"),
        ("rvmf", "channel_impulses(x, 0.4, rng)", "robust_vmf(x)"),
        ("rvmf:t=5", "x", "robust_vmf(x, 5)"),
        ("fms", "salt_pepper(x, 0.1, rng)", "fms(x)"),
        ("fms", "salt_pepper(x, 0.9, rng)", "fms(x)"),
        ("fms:steps=0", "salt_pepper(x, 0.5, rng)", "fms(x, 0)"),
    ];

    [Fact]
    public void Every_filter_agrees_with_the_reference_at_every_width()
    {
        Image[] images = RunReference();
        Image truth = images[0];
        Assert.All(Cases, (test, i) => Assert.All([128, 256, 512], bits =>
        {
            Image ours = images[2 * i + 1].Filtered(test.Chain, bits), expected = images[2 * i + 2];
            Assert.Equal(0, ours.CountOff(expected, tolerance: 1));
            Assert.InRange(ours.Psnr(truth) - expected.Psnr(truth), -0.03, 0.03);
        }));
    }

    // The truth, and then each case's noisy and filtered pictures.
    private static Image[] RunReference()
    {
        string folder = Path.GetDirectoryName(Repository.Data("../quality/reference.py"))!;
        byte[] photograph = Programs.Ffmpeg("-i", Repository.Data("stills/lena.png"), "-vf",
            $"crop={Crop.Width}:{Crop.Height}", "-f", "rawvideo", "-pix_fmt", "rgb24", "-").Bytes;
        string script = $"""
            import sys
            from reference import *
            truth = np.frombuffer(sys.stdin.buffer.read(), np.uint8).reshape({Crop.Height}, {Crop.Width}, 3)
            rng = np.random.default_rng(1)
            def put(x):
                sys.stdout.buffer.write(np.moveaxis(x, -1, 0).tobytes())
                return x
            put(truth)
            {string.Join('\n', Cases.Select(test => $"x = truth; x = put({test.Noise}); put({test.Call})"))}
            """;
        byte[] planes = Programs.Run(
            new("/usr/bin/python3", ["-B", "-c", script]) { WorkingDirectory = folder }, photograph).Succeeded().Bytes;
        return [.. planes.Chunk(photograph.Length)
            .Select(samples => new Image(Crop, [.. samples.Select(sample => (int)sample)]))];
    }
}
