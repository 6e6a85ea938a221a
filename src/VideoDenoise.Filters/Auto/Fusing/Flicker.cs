using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Measures how much brighter a whole frame is than the aligned past, so that averaging does not lag behind the light.
/// </summary>
internal sealed unsafe class Flicker(Workspace space)
{
    private const int Run = 64, MostRuns = 256;

    // Keeps an average from decaying towards zero, where it would become a slow denormal number.
    private const float Lift = 1e-4f;

    private readonly float[] _means = new float[MostRuns];

    /// <summary>
    /// The mean of the middle half of many short runs of pixels, which an object that enters the frame does not sway.
    /// </summary>
    public float Measure(ReadOnlySurface now, ReadOnlySurface past)
    {
        int count = Math.Min(Math.Max(now.Width / Run, 1) * now.Height, MostRuns);
        space.Workers.Run(count, MostRuns / 2, (_means, now, past, count), static (job, runs) =>
        {
            int length = Math.Min(Run, job.now.Width);
            foreach (int i in runs)
            {
                int y = (int)((long)i * job.now.Height / job.count), x = i % (job.now.Width / length) * length;
                job._means[i] = MeanGap(job.now[y] + x, job.past[y] + x, length, float.MaxValue);
            }
        });
        Array.Sort(_means, 0, count);
        float sum = 0;
        foreach (float mean in _means.AsSpan(count / 4, count - count / 4 * 2))
        {
            sum += mean;
        }

        return sum / (count - count / 4 * 2) + Lift;
    }

    /// <summary>The mean of the differences, each held within <paramref name="limit"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static float MeanGap(float* now, float* past, int count, float limit)
    {
        Vector256<float> sums = default, high = Vector256.Create(limit);
        int x = 0;
        for (; x + Vector256<float>.Count <= count; x += Vector256<float>.Count)
        {
            sums += Vector256.ClampNative(Vector256.Load(now + x) - Vector256.Load(past + x), -high, high);
        }

        float sum = Vector256.Sum(sums);
        for (; x < count; x++)
        {
            sum += float.ClampNative(now[x] - past[x], -limit, limit);
        }

        return sum / count;
    }
}
