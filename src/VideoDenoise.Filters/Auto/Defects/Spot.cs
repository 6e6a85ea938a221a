namespace VideoDenoise.Filters.Auto;

/// <summary>
/// A defect: one pixel alone, or the 3x3 tent of one colour that demosaicing makes of it. A small light is neither,
/// since a lens spreads it over several pixels and over all colours.
/// </summary>
internal readonly unsafe record struct Spot(int Plane, int X, int Y, bool IsTent)
{
    public const int LeastFrame = 8;

    // A lens would put more than this share of a point's light on the next pixels.
    private const float MostSpill = 0.12f;

    // How many times the grain around it a spot must stand out.
    private const float FaintGrains = 12, GlaringGrains = 5, TentGrains = 8;

    /// <summary>The defect at a place in the running means, if there is one and <paramref name="picture"/> shows it too.</summary>
    [MethodImpl(Jit.Hot)]
    public static Spot? Examine(Surface[] means, in Picture picture, int plane, int x, int y, float floor)
    {
        Layout layout = picture.Format.Layout;
        int step = layout == Layout.Bayer ? 2 : 1;
        Surface mean = means[plane];
        (float low, float high, float level) = Ring(mean, x, y, step, step);
        float own = mean[x, y], rise = own - level, beside = Cross(mean, x, y, 1);
        if (MathF.Max(own - high, low - own) > MathF.Max(floor, 1.5f * (high - low)) && (beside - Cross(mean, x, y, 3)) / rise < MostSpill)
        {
            float grains = MathF.Abs(rise) > 4 * floor ? GlaringGrains : FaintGrains;
            bool shows = (Sample(picture, plane, x, y) - RingMean(picture, plane, x, y, step, step)) / rise > 0.5f;
            return shows && MathF.Abs(rise) > grains * Grain(mean, x, y) ? new(plane, x, y, IsTent: false) : null;
        }

        if (layout is Layout.Grey or Layout.Bayer || own <= high)
        {
            return null;
        }

        (_, high, level) = Ring(mean, x, y, 2, 1);
        rise = own - level;
        bool isTent = (beside - level) / rise is > MostSpill and < 0.85f && own - high > 0.4f * rise
            && Cross(mean, x, y, 2) - Cross(mean, x, y, 4) < MostSpill * rise + 2 * Grain(mean, x, y)
            && IsOfOneColour(means, picture.Format, plane, x, y, rise, floor)
            && Sample(picture, plane, x, y) - RingMean(picture, plane, x, y, 2, 1) > rise / 2
            && rise > TentGrains * Grain(mean, x, y);
        return isTent ? new(plane, x, y, IsTent: true) : null;
    }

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
            float tint = RingMean(picture, Plane, X, Y, 2, 1) - (RingMean(picture, second, X, Y, 2, 1) + RingMean(picture, third, X, Y, 2, 1)) / 2;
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
                Bridge(picture, plane, X - 1 >> shiftX, X + 1 >> shiftX, Y - 1 >> shiftY, Y + 1 >> shiftY);
            }
        }
    }

    /// <summary>How far pixels a little way off stand out on average. In a speckled texture, one more speck is no defect.</summary>
    private static float Grain(Surface mean, int x, int y)
    {
        const int Reach = 4;
        float sum = 0;
        for (int i = -Reach; i < Reach; i++)
        {
            sum += Stand(x + i, y - Reach) + Stand(x + Reach, y + i) + Stand(x - i, y + Reach) + Stand(x - Reach, y - i);
        }

        return sum / (8 * Reach);

        float Stand(int x, int y) => MathF.Abs(mean[x, y] - Cross(mean, x, y, 2));
    }

    private static bool IsOfOneColour(Surface[] means, FrameFormat format, int plane, int x, int y, float rise, float floor)
    {
        (x, y) = (x >> format.ChromaShiftX, y >> format.ChromaShiftY);
        float second = Rise(means[(plane + 1) % 3], x, y), third = Rise(means[(plane + 2) % 3], x, y);
        return format.Layout == Layout.Rgb
            ? rise - MathF.Max((second + third) / 2, 0) > MathF.Max(0.6f * rise, 1.75f * floor)
            : MathF.Abs(second) + MathF.Abs(third) > MathF.Max(0.35f * rise, floor);
    }

    private static float Rise(Surface mean, int x, int y) => mean[x, y] - Ring(mean, x, y, 2, 1).Mean;

    private static float Cross(Surface mean, int x, int y, int reach) => (mean[x - reach, y] + mean[x + reach, y] + mean[x, y - reach] + mean[x, y + reach]) / 4;

    /// <summary>Of every <paramref name="step"/>th pixel on the square at a distance of <paramref name="reach"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static (float Low, float High, float Mean) Ring(Surface mean, int x, int y, int reach, int step)
    {
        float low = float.MaxValue, high = float.MinValue, sum = 0;
        for (int i = -reach; i < reach; i += step)
        {
            float a = mean[x + i, y - reach], b = mean[x + reach, y + i], c = mean[x - i, y + reach], d = mean[x - reach, y - i];
            low = float.MinNative(low, float.MinNative(float.MinNative(a, b), float.MinNative(c, d)));
            high = float.MaxNative(high, float.MaxNative(float.MaxNative(a, b), float.MaxNative(c, d)));
            sum += a + b + c + d;
        }

        return (low, high, sum * step / (8 * reach));
    }

    private static float RingMean(in Picture picture, int plane, int x, int y, int reach, int step)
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
        (Sample(picture, plane, x - step, y) + Sample(picture, plane, x + step, y) + Sample(picture, plane, x, y - step) + Sample(picture, plane, x, y + step)) / 4;

    /// <summary>Fills a rectangle from the pixels just outside it.</summary>
    private static void Bridge(in Picture picture, int plane, int left, int right, int top, int bottom)
    {
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                float across = float.Lerp(Sample(picture, plane, left - 1, y), Sample(picture, plane, right + 1, y), (x - left + 1f) / (right - left + 2));
                float down = float.Lerp(Sample(picture, plane, x, top - 1), Sample(picture, plane, x, bottom + 1), (y - top + 1f) / (bottom - top + 2));
                Set(picture, plane, x, y, (across + down) / 2);
            }
        }
    }

    private static float Sample(in Picture picture, int plane, int x, int y) =>
        picture.Get(plane, Filters.Plane.Mirror(x, picture[plane].Width), Filters.Plane.Mirror(y, picture[plane].Height));

    private static void Set(in Picture picture, int plane, int x, int y, float value)
    {
        if ((uint)x < picture[plane].Width && (uint)y < picture[plane].Height)
        {
            picture.Set(plane, x, y, Math.Clamp(Numbers.Round(value), 0, picture.Format.MaxValue));
        }
    }
}
