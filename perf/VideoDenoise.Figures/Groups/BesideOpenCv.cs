using System.Diagnostics;
using OpenCvSharp;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Figures.Groups;

internal sealed class BesideOpenCv : IFigureGroup
{
    public string Name => "opencv";

    public string Title => "`rotf` and `rlsf` beside OpenCV: one thread, 1080p RGB with 10% impulses";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        Reel still = bench.Real.Still("impulse:p=0.1");
        using PictureBuffer input = new(still.Format), output = new(still.Format);
        using Mat interleaved = new(), filtered = new();
        using StripeWorkers workers = new(1);
        still.Frames[0].CopyTo(input.Bytes);
        Mats.Merge(input.Picture, interleaved);
        Cv2.SetNumThreads(1);

        yield return Race("rotf", "5x5 median", () => Cv2.MedianBlur(interleaved, filtered, 5), must: 1.4, aim: 1);
        yield return Race(
            "rlsf", "bilateral filter, d=9", () => Cv2.BilateralFilter(interleaved, filtered, 9, 75, 75), 0.3, 0.2);

        Figure Race(string chain, string peerName, Action peer, double must, double aim)
        {
            using IFilter filter = new FilterChain(chain).Build(new(still.Format, workers)).Single();
            void Ours() => filter.Apply(input.Picture, output.Picture, []);
            double[] ms = bench.Alternate(21, () => Milliseconds(Ours), () => Milliseconds(peer));
            bench.Quotes[$"{chain}-opencv"] = $"{ms[0] / ms[1]:0.0#}x";
            return Figure.AtMost(
                $"`{chain}` over its {peerName}", ms[0] / ms[1], must, aim, "x", $"{ms[0]:F1} ms over {ms[1]:F1} ms");
        }
    }

    private static double Milliseconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
