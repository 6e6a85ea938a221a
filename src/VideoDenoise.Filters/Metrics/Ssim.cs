using System.Numerics;

namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// The structural similarity of Wang, Bovik, Sheikh and Simoncelli (2004), over every 11x11 Gaussian window that fits
/// the plane. In a plane too small for one, the window shrinks.
/// </summary>
internal static unsafe class Ssim
{
    private const int Radius = 5;
    private const double Sigma = 1.5;
    private const double K1 = 0.01;
    private const double K2 = 0.03;

    // A window needs the means of a, b, a² + b² and ab. Their rows lie side by side, and are blurred as one.
    private const int Moments = 4;

    /// <summary>
    /// The part of the plane's mean SSIM, times its samples, that comes from windows starting in these rows.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static double Sum(
        ScaledPicture truth, ScaledPicture result, int plane, int top, int bottom, double peak, Scratch scratch)
    {
        int width = truth.Picture[plane].Width, height = truth.Picture[plane].Height;
        double[] across = Weights(width), down = Weights(height);
        int columns = width - across.Length + 1, rows = height - down.Length + 1;
        int length = Moments * width;
        bottom = Math.Min(bottom, rows);

        int pitch = length + Vector<double>.Count;
        double* line = scratch.Take<double>((long)(down.Length + 1) * pitch);
        double* ring = line + pitch;
        double** taps = stackalloc double*[2 * Radius + 1];
        double sum = 0;
        for (int y = top; top < bottom && y < bottom + down.Length - 1; y++)
        {
            truth.Read(plane, y, new(line, width));
            result.Read(plane, y, new(line + width, width));
            AddProducts(line, width);
            for (int i = 0; i < across.Length; i++)
            {
                taps[i] = line + i;
            }

            Blur(taps, across, length - across.Length + 1, ring + y % down.Length * pitch);
            if (y - top >= down.Length - 1)
            {
                for (int i = 0; i < down.Length; i++)
                {
                    taps[i] = ring + (y + 1 + i) % down.Length * pitch;
                }

                Blur(taps, down, length - across.Length + 1, line);
                sum += SumWindows(line, width, columns, peak);
            }
        }

        return sum * width * height / ((double)columns * rows);
    }

    private static double[] Weights(int length)
    {
        int radius = Math.Min(Radius, (length - 1) / 2);
        double[] bell =
            [.. Enumerable.Range(-radius, 2 * radius + 1).Select(x => Math.Exp(-x * x / (2 * Sigma * Sigma)))];
        double total = bell.Sum();
        return Array.ConvertAll(bell, weight => weight / total);
    }

    [MethodImpl(Jit.Hot)]
    private static void AddProducts(double* line, int width)
    {
        for (int x = 0; x < width; x++)
        {
            double a = line[x], b = line[width + x];
            line[2 * width + x] = a * a + b * b;
            line[3 * width + x] = a * b;
        }
    }

    // It overshoots by less than a vector, for which every row has room.
    [MethodImpl(Jit.Hot)]
    private static void Blur(double** taps, double[] weights, int count, double* target)
    {
        for (int x = 0; x < count; x += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int i = 0; i < weights.Length; i++)
            {
                sum += Vector.Load(taps[i] + x) * weights[i];
            }

            sum.Store(target + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double SumWindows(double* means, int width, int columns, double peak)
    {
        double c1 = K1 * K1 * peak * peak, c2 = K2 * K2 * peak * peak;
        double sum = 0;
        for (int x = 0; x < columns; x++)
        {
            double a = means[x], b = means[width + x];
            double variances = means[2 * width + x] - (a * a + b * b);
            double covariance = means[3 * width + x] - a * b;
            sum += (2 * a * b + c1) * (2 * covariance + c2) / ((a * a + b * b + c1) * (variances + c2));
        }

        return sum;
    }
}
