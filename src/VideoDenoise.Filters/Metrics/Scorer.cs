namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// Scores pictures of one size and layout on the stripe workers. <paramref name="peak"/> is white, in the truth's
/// units.
/// </summary>
internal sealed unsafe class Scorer(double peak, StripeWorkers workers)
{
    private const int StripeRows = 64;

    private readonly ColourDifference _colours = new(peak);

    /// <summary>The errors and the SSIM of every plane but alpha.</summary>
    public Score Samples(Levels truth, Levels result)
    {
        Score total = default;
        for (int plane = 0; plane < truth.Picture.Format.ColourPlanes; plane++)
        {
            total += Sum(truth.Picture[plane].Height, (top, bottom, scratch) =>
                Errors(truth, result, plane, top, bottom, scratch)
                    with
                { Similarity = Ssim.Sum(truth, result, plane, top, bottom, peak, scratch) });
        }

        return total;
    }

    /// <summary>The colour difference of grey or RGB pictures.</summary>
    public Score Colours(Levels truth, Levels result) =>
        Sum(truth.Picture.Format.Height, (top, bottom, scratch) => _colours.Sum(truth, result, top, bottom, scratch));

    [MethodImpl(Jit.Hot)]
    private static Score Errors(Levels truth, Levels result, int plane, int top, int bottom, Scratch scratch)
    {
        int width = truth.Picture[plane].Width;
        double* a = scratch.Take<double>(2 * width), b = a + width;
        double squared = 0, absolute = 0;
        for (int y = top; y < bottom; y++)
        {
            truth.Read(plane, y, new(a, width));
            result.Read(plane, y, new(b, width));
            for (int x = 0; x < width; x++)
            {
                double error = a[x] - b[x];
                squared += error * error;
                absolute += Math.Abs(error);
            }
        }

        return new() { Samples = (long)width * (bottom - top), SquaredError = squared, AbsoluteError = absolute };
    }

    // The stripes are added in order, so that the sum does not depend on the threads.
    private Score Sum(int height, Func<int, int, Scratch, Score> score)
    {
        var stripes = new Score[(height + StripeRows - 1) / StripeRows];
        workers.Run(stripes.Length,
            (i, scratch) => stripes[i] = score(i * StripeRows, Math.Min((i + 1) * StripeRows, height), scratch));
        return stripes.Aggregate((a, b) => a + b);
    }
}
