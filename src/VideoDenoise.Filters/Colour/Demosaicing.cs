namespace VideoDenoise.Filters.Colour;

/// <summary>Fills an RGB picture from a mosaic of the same size and depth.</summary>
internal interface IDemosaicer : IDisposable
{
    void ToRgb(Picture mosaic, Picture rgb);
}

/// <summary>
/// Edge-aware demosaicing, after Hamilton and Adams. A missing green is estimated across and down, and the smoother
/// direction weighs more. Red and blue then follow green: only their differences from it are interpolated. The two
/// estimates are blended where the original picks one, since picking draws mazes in noise. Measured samples keep
/// their values: there is no white balance.
/// </summary>
internal static class Demosaicing
{
    /// <summary>Added to each direction's roughness, so that two smooth ones weigh the same.</summary>
    public const float LeastRoughness = 0.5f;

    private const int Red = 0, Green = 1, Blue = 2;

    public static IDemosaicer For(FrameFormat mosaic, int vectorBits) => VectorBits.Pick<IDemosaicer>(
        vectorBits, () => new Demosaicer128(mosaic), () => new Demosaicer256(mosaic), () => new Demosaicer512(mosaic));

    /// <summary>The RGB plane that a pixel measures. The pattern goes on beyond the picture's edges.</summary>
    public static int PlaneAt(BayerPattern pattern, int x, int y)
    {
        ReadOnlySpan<int> cell = pattern switch
        {
            BayerPattern.Rggb => [Red, Green, Green, Blue],
            BayerPattern.Grbg => [Green, Red, Blue, Green],
            BayerPattern.Gbrg => [Green, Blue, Red, Green],
            _ => [Blue, Green, Green, Red],
        };
        return cell[2 * (y & 1) + (x & 1)];
    }

    /// <summary>The definition, to which tests hold the kernels.</summary>
    public static void Scalar(Picture mosaic, Picture rgb)
    {
        FrameFormat format = mosaic.Format;
        for (int y = 0; y < format.Height; y++)
        {
            for (int x = 0; x < format.Width; x++)
            {
                for (int plane = Red; plane <= Blue; plane++)
                {
                    double value = GreenAt(x, y) + (plane == Green ? 0 : MeanDifference(plane, x, y));
                    rgb.Set(plane, x, y, (int)Math.Clamp(value + 0.5, 0, format.MaxValue));
                }
            }
        }

        double Sample(int x, int y) => mosaic.Get(0, Plane.Mirror(x, format.Width), Plane.Mirror(y, format.Height));

        double GreenAt(int x, int y)
        {
            if (PlaneAt(format.Pattern, x, y) == Green)
            {
                return Sample(x, y);
            }

            var across = Estimate(x, y, 1, 0);
            var down = Estimate(x, y, 0, 1);
            return (across.Green * across.Weight + down.Green * down.Weight) / (across.Weight + down.Weight);
        }

        (double Green, double Weight) Estimate(int x, int y, int dx, int dy)
        {
            double Step(int atX, int atY) => Math.Abs(Sample(atX + dx, atY + dy) - Sample(atX - dx, atY - dy));

            double mean = (Sample(x - dx, y - dy) + Sample(x + dx, y + dy)) / 2;
            double curvature = 2 * Sample(x, y) - Sample(x - 2 * dx, y - 2 * dy) - Sample(x + 2 * dx, y + 2 * dy);
            double stepsBeside = (Step(x - dy, y - dx) + Step(x + dy, y + dx)) / 2;
            double roughness = LeastRoughness + Step(x, y) + Math.Abs(curvature) + stepsBeside;
            return (mean + curvature / 4, 1 / (roughness * roughness));
        }

        // Over those of the 3x3 pixels that measure the plane.
        double MeanDifference(int plane, int x, int y) => (
            from nearY in Enumerable.Range(y - 1, 3)
            from nearX in Enumerable.Range(x - 1, 3)
            where PlaneAt(format.Pattern, nearX, nearY) == plane
            select Sample(nearX, nearY) - GreenAt(nearX, nearY)).Average();
    }
}
