namespace VideoDenoise.Figures.Harness;

/// <summary>
/// Finds the best that FFmpeg's denoisers can do on a clip's planes, by tuning them against its truth.
/// </summary>
internal sealed class FfmpegTuner(Bench bench, Reel[] noisy, Reel[] truth)
{
    private const double Factor = 1.4;

    // A filter that starts this many dB behind the best is not tuned further.
    private const double Hopeless = 1.5;

    // Each filter at a first guess for noise of a given deviation.
    private static readonly Func<double, string>[] Filters =
    [
        sigma => $"hqdn3d={1.4 * sigma}:0:{1.4 * sigma}:0",
        sigma => $"atadenoise=0a={Math.Min(sigma / 80, 0.3)}:0b={Math.Min(sigma / 28, 5)}",
        sigma => $"fftdnoiz=sigma={Math.Min(2 * sigma, 100)}:prev=1:next=1",
        sigma => $"format=rgb24,pad=iw+16:ih+16:8:8,fillborders=8:8:8:8:mirror,dctdnoiz={1.5 * sigma},crop=iw-16:ih-16",
        sigma => $"nlmeans=s={Math.Clamp(0.65 * sigma, 1, 30)}:p=5:r=11",
        sigma => $"bm3d=sigma={3.4 * sigma}",
    ];

    private readonly Dictionary<string, double> _scores = [];

    /// <summary>
    /// <paramref name="withMedian"/> puts a 3x3 median first, without which none of them copes with impulses.
    /// </summary>
    public double BestPsnr(bool withMedian)
    {
        string first = withMedian ? "median=1" : "null";
        double sigma = 255 / Math.Pow(10, Psnr(first) / 20);
        double At(Func<double, string> filter, int step) => Psnr($"{first},{filter(sigma * Math.Pow(Factor, step))}");

        double best = Psnr(first);
        foreach (Func<double, string> filter in Filters.OrderByDescending(filter => At(filter, 0))
            .TakeWhile(filter => At(filter, 0) > best - Hopeless))
        {
            int step = 0;
            foreach (int direction in (int[])[-1, 1])
            {
                while (At(filter, step + direction) > At(filter, step) + 0.005)
                {
                    step += direction;
                }
            }

            best = Math.Max(best, At(filter, step));
        }

        return best;
    }

    private static Reel Joined(Reel[] planes) => planes[0] with
    {
        Frames = [.. planes[0].Frames.Select((_, i) => planes.SelectMany(plane => plane.Frames[i]).ToArray())],
    };

    private double Psnr(string chain) =>
        _scores.TryGetValue(chain, out double known)
            ? known
            : _scores[chain] = Joined([.. noisy.Select(plane => Filtered(plane, chain))]).Psnr(Joined(truth));

    private Reel Filtered(Reel plane, string chain)
    {
        string result = bench.Scratch("tuned.raw");
        Job ffmpeg = Job.Ffmpeg("-f", "rawvideo", "-pix_fmt", "gray", "-s",
            $"{plane.Format.Width}x{plane.Format.Height}", "-i", "-", "-vf", chain, "-pix_fmt", "gray", "-f",
            "rawvideo", result);
        (ffmpeg with { Feed = pipe => Array.ForEach(plane.Frames, frame => pipe.Write(frame)) }).Run();
        return plane with { Frames = [.. File.ReadAllBytes(result).Chunk(plane.Frames[0].Length)] };
    }
}
