using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>A defect: one pixel, or the 3x3 tent that demosaicing makes of it.</summary>
internal readonly record struct Spot(int Plane, int X, int Y, bool IsTent)
{
    public void Repair(Picture picture)
    {
        FrameFormat format = picture.Format;
        if (!IsTent)
        {
            int step = format.Layout == Layout.Bayer ? 2 : 1;
            Set(picture, Plane, X, Y, Between(picture, Plane, X, Y, step));
        }
        else if (format.Layout == Layout.Rgb)
        {
            // The other colours are unharmed, and lend their detail.
            int second = (Plane + 1) % 3, third = (Plane + 2) % 3;
            float tint = RingMean(picture, Plane, X, Y, 2, 1)
                - (RingMean(picture, second, X, Y, 2, 1) + RingMean(picture, third, X, Y, 2, 1)) / 2;
            for (int i = 0; i < 9; i++)
            {
                (int x, int y) = (X + i % 3 - 1, Y + i / 3 - 1);
                Set(picture, Plane, x, y, tint + (Sample(picture, second, x, y) + Sample(picture, third, x, y)) / 2);
            }
        }
        else
        {
            for (int plane = 0; plane < 3; plane++)
            {
                (int shiftX, int shiftY) = plane == 0 ? (0, 0) : (format.ChromaShiftX, format.ChromaShiftY);

                // Subsampling smears it further.
                Bridge(picture, plane, X - 1 - shiftX >> shiftX, X + 1 + shiftX >> shiftX, Y - 1 - shiftY >> shiftY,
                    Y + 1 + shiftY >> shiftY);
            }
        }
    }

    public static float RingMean(in Picture picture, int plane, int x, int y, int reach, int step)
    {
        float sum = 0;
        for (int i = -reach; i < reach; i += step)
        {
            sum += Sample(picture, plane, x + i, y - reach) + Sample(picture, plane, x + reach, y + i)
                + Sample(picture, plane, x - i, y + reach) + Sample(picture, plane, x - reach, y - i);
        }

        return sum * step / (8 * reach);
    }

    private static float Between(in Picture picture, int plane, int x, int y, int step) =>
        (Sample(picture, plane, x - step, y) + Sample(picture, plane, x + step, y) + Sample(picture, plane, x, y - step)
            + Sample(picture, plane, x, y + step)) / 4;

    /// <summary>Fills a rectangle from the pixels just outside it.</summary>
    private static void Bridge(in Picture picture, int plane, int left, int right, int top, int bottom)
    {
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                float across = float.Lerp(Sample(picture, plane, left - 1, y), Sample(picture, plane, right + 1, y),
                    (x - left + 1f) / (right - left + 2));
                float down = float.Lerp(Sample(picture, plane, x, top - 1), Sample(picture, plane, x, bottom + 1),
                    (y - top + 1f) / (bottom - top + 2));
                Set(picture, plane, x, y, (across + down) / 2);
            }
        }
    }

    private static float Sample(in Picture picture, int plane, int x, int y) =>
        picture.Get(plane, Pictures.Plane.Mirror(x, picture[plane].Width),
            Pictures.Plane.Mirror(y, picture[plane].Height));

    private static void Set(in Picture picture, int plane, int x, int y, float value)
    {
        if ((uint)x < picture[plane].Width && (uint)y < picture[plane].Height)
        {
            picture.Set(plane, x, y, Math.Clamp(Numbers.Round(value), 0, picture.Format.MaxValue));
        }
    }
}
