using System.Numerics;

namespace VideoDenoise.Filters.Windows;

/// <summary>
/// Pixels as the scalar definitions see them: R, G and B, all equal for grey, mirrored past the borders.
/// </summary>
internal static class Pixels
{
    /// <summary>The centre of a 3x3 window.</summary>
    public const int Centre = 4;

    /// <summary>One 8-bit level in the clip's own units.</summary>
    public static double Level(this FrameFormat format) => format.MaxValue / 255.0;

    public static float Distance(Vector3 a, Vector3 b)
    {
        Vector3 squares = (a - b) * (a - b);
        return MathF.Sqrt(squares.X + squares.Y + squares.Z);
    }

    public static Vector3 Colour(this in Picture picture, int x, int y)
    {
        x = Plane.Mirror(x, picture.Format.Width);
        y = Plane.Mirror(y, picture.Format.Height);
        return picture.Format.ColourPlanes == 1
            ? new(picture.Get(0, x, y))
            : new(picture.Get(0, x, y), picture.Get(1, x, y), picture.Get(2, x, y));
    }

    /// <summary>The square around (x, y), row by row.</summary>
    public static Vector3[] Window(this Picture picture, int x, int y, int radius = 1) =>
        [.. Offsets(radius).Select(offset => picture.Colour(x + offset.X, y + offset.Y))];

    /// <summary>The places of a square around the origin, row by row.</summary>
    public static IEnumerable<(int X, int Y)> Offsets(int radius) =>
        from y in Enumerable.Range(-radius, 2 * radius + 1)
        from x in Enumerable.Range(-radius, 2 * radius + 1)
        select (x, y);

    /// <summary>
    /// Those places without the origin: ring by ring, and within a ring from the axes to the corners.
    /// </summary>
    public static IEnumerable<(int X, int Y)> NearestFirst(int radius) => Offsets(radius)
        .OrderBy(at => Math.Max(Math.Abs(at.X), Math.Abs(at.Y)))
        .ThenBy(at => Math.Abs(at.X) + Math.Abs(at.Y))
        .Skip(1);

    /// <summary>Sets every pixel, rounding half up.</summary>
    public static void Fill(this Picture picture, Func<int, int, Vector3> colourAt)
    {
        for (int y = 0; y < picture.Format.Height; y++)
        {
            for (int x = 0; x < picture.Format.Width; x++)
            {
                Vector3 colour = colourAt(x, y);
                for (int plane = 0; plane < picture.Format.ColourPlanes; plane++)
                {
                    picture.Set(plane, x, y, (int)Math.Clamp(colour[plane] + 0.5, 0, picture.Format.MaxValue));
                }
            }
        }
    }

    public static Vector3 PerChannel(Func<int, double> channel) =>
        new((float)channel(0), (float)channel(1), (float)channel(2));

    public static Vector3 WeightedMean(Vector3[] pixels, double[] weights) =>
        PerChannel(channel => pixels.Select((pixel, i) => pixel[channel] * weights[i]).Sum() / weights.Sum());
}
