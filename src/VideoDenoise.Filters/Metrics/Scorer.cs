namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// Scores pictures of one size and layout on the stripe workers. <paramref name="peak"/> is white, in the truth's
/// units.
/// </summary>
internal sealed unsafe class Scorer(double peak, StripeWorkers workers)
{
    private const int SliceRows = 64;

    private readonly ColourDifference _colours = new(peak);

    /// <summary>The errors and the SSIM of every plane but alpha.</summary>
    public Score Samples(ScaledPicture truth, ScaledPicture result)
    {
        Score total = default;
        for (int plane = 0; plane < truth.Picture.Format.ColourPlanes; plane++)
        {
            total += Sum(truth.Picture[plane].Height, (top, bottom, scratch) =>
            {
                Score errors = Errors(truth, result, plane, top, bottom, scratch);
                return errors with { Similarity = Ssim.Sum(truth, result, plane, top, bottom, peak, scratch) };
            });
        }

        return total;
    }

    /// <summary>The colour difference of grey or RGB pictures.</summary>
    public Score Colours(ScaledPicture truth, ScaledPicture result) =>
        Sum(truth.Picture.Format.Height, (top, bottom, scratch) => _colours.Sum(truth, result, top, bottom, scratch));

    [MethodImpl(Jit.Hot)]
    private static Score Errors(
        ScaledPicture truth, ScaledPicture result, int plane, int top, int bottom, Scratch scratch)
    {
        int width = truth.Picture[plane].Width;
        double* a = scratch.Take<double>(2 * width);
        double* b = a + width;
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

    // Slices of a fixed height are added in order, so that the sum does not depend on the threads.
    private Score Sum(int height, Func<int, int, Scratch, Score> score)
    {
        var slices = new Score[(height + SliceRows - 1) / SliceRows];
        workers.Run(slices.Length, grain: 1, (slices, height, score), static (pass, stripe) =>
        {
            foreach (int slice in stripe)
            {
                int top = slice * SliceRows;
                pass.slices[slice] = pass.score(top, Math.Min(top + SliceRows, pass.height), stripe.Scratch);
            }
        });
        return slices.Aggregate((a, b) => a + b);
    }
}
