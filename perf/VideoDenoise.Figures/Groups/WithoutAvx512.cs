using System.Text.Json.Nodes;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Figures.Groups;

/// <summary>
/// With AVX-512 on, 256-bit kernels still get its 32 registers and its masks. Most users have neither.
/// </summary>
internal sealed class WithoutAvx512 : IFigureGroup
{
    public string Name => "avx2";

    public string Title => "With AVX-512 switched off";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        string clip = bench.NoisyClip(1920, 1080, bench.Quick ? 8 : 240);
        Job Denoise(string chain, int frames) =>
            bench.Tool("denoise", clip, "--discard", "--filter", chain, "--frames", $"{frames}", "--threads", "1");
        static Job Narrowed(Job job) => new("env", ["DOTNET_EnableAVX512=0", job.Program, .. job.Arguments]);

        Job probe = Narrowed(bench.Tool("denoise", clip, "--discard", "--frames", "1", "--report", "-"));
        int bits = (int)JsonNode.Parse(probe.Run())!["vector_bits"]!;
        foreach ((string chain, int frames) in new[] { ("rotf", 40), ("rlsf", 10), ("auto", 20) })
        {
            double[] fps = bench.Alternate(3, () => bench.FilterFps(Narrowed(Denoise(chain, frames))),
                () => bench.FilterFps(Denoise(chain, frames)));
            yield return Figure.AtMost(
                $"`{chain}` on 1080p 4:2:0, one thread: {bits}-bit vectors over {VectorBits.Best}-bit", fps[1] / fps[0],
                    2.2, 1.6, "x", $"{1000 / fps[0]:F1} ms over {1000 / fps[1]:F1} ms");
        }
    }
}
