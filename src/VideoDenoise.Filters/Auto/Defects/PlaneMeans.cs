using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// The running mean of each of a clip's planes, pixel by pixel, in which whatever the sensor adds stands still.
/// </summary>
internal sealed unsafe class PlaneMeans(Workspace space)
{
    private readonly FrameFormat _format = space.Format;
    private readonly float[] _peaks = new float[space.Format.Height];

    public Surface[] Planes { get; } = [.. Enumerable.Range(0, space.Format.ColourPlanes)
        .Select(plane => space.NewSurface(space.Format.PlaneWidth(plane), space.Format.PlaneHeight(plane)))];

    /// <summary>The brightest mean, which stands for white.</summary>
    public float Peak
    {
        get
        {
            float peak = 0;
            foreach (float row in _peaks)
            {
                peak = float.MaxNative(peak, row);
            }

            return peak;
        }
    }

    /// <summary>Moves some rows a share of the way to a picture's.</summary>
    public void Learn(Picture picture, int firstRow, int rows, float share) =>
        space.Workers.Run(rows, 16, (self: this, picture, firstRow, share), static (job, part) =>
            job.self.Learn(job.picture, job.firstRow + part.First, job.firstRow + part.End, job.share, part.Scratch));

    [MethodImpl(Jit.Hot)]
    private void Learn(in Picture picture, int first, int end, float share, Scratch scratch)
    {
        float* samples = scratch.Take<float>(Planes[0].Stride);
        _peaks.AsSpan(first..end).Clear();
        for (int plane = 0; plane < Planes.Length; plane++)
        {
            Surface mean = Planes[plane];
            int from = first * mean.Height / _format.Height, to = end * mean.Height / _format.Height;
            for (int y = from; y < to; y++)
            {
                space.Units.Read(picture, plane, y, new(samples, mean.Width));
                new Span<float>(samples + mean.Width, Vector256<float>.Count).Clear();
                Vector256<float> peak = default;
                float* row = mean[y];
                for (int x = 0; x < mean.Width; x += Vector256<float>.Count)
                {
                    // The bias keeps the mean of a black pixel from becoming a slow denormal number.
                    Vector256<float> seen = Vector256.Load(samples + x) + Vector256.Create(1e-3f);
                    Vector256<float> value = Vector256.Lerp(Vector256.Load(row + x), seen, Vector256.Create(share));
                    value.Store(row + x);
                    peak = Vector256.MaxNative(peak, value);
                }

                for (int lane = 0; lane < Vector256<float>.Count
                    && (plane == 0 || _format.Layout == Layout.Rgb); lane++)
                {
                    _peaks[y] = MathF.Max(_peaks[y], peak[lane]);
                }
            }

            mean.Mirror(from, to);
        }
    }
}
