using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Tells a defect by its shape: one pixel alone, or the 3x3 tent of one colour that demosaicing makes of it. A small
/// light is neither, since a lens spreads it further and over all colours.
/// </summary>
/// <param name="means">The running mean of each plane, where a defect must have its shape.</param>
/// <param name="picture">The frame at hand, which must show it too.</param>
/// <param name="floor">The least rise that counts.</param>
internal readonly struct SpotFinder(Surface[] means, Picture picture, float floor)
{
    // A lens would put more than this share of a point's light on the next pixels.
    private const float MostSpill = 0.12f;

    // How many times the grain around it a spot must stand out.
    private const float FaintGrains = 12, GlaringGrains = 5, TentGrains = 8;

    private FrameFormat Format => picture.Format;

    [MethodImpl(Jit.Hot)]
    public Spot? Examine(int plane, int x, int y) => Format.Layout switch
    {
        Layout.Yuv when plane > 0 => TentOfTint(plane, x, y),
        _ when IsAlone(plane, x, y) => new Spot(plane, x, y, IsTent: false),
        Layout.Rgb or Layout.Yuv when IsTent(plane, x, y) => new Spot(plane, x, y, IsTent: true),
        _ => null,
    };

    private static float Cross(Surface mean, int x, int y, int reach) =>
        (mean[x - reach, y] + mean[x + reach, y] + mean[x, y - reach] + mean[x, y + reach]) / 4;

    private static float Rise(Surface mean, int x, int y) => mean[x, y] - Ring(mean, x, y, 2, 1).Mean;

    /// <summary>
    /// Of every <paramref name="step"/>th pixel on the square at a distance of <paramref name="reach"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static (float Low, float High, float Mean) Ring(Surface mean, int x, int y, int reach, int step)
    {
        float low = float.MaxValue, high = float.MinValue, sum = 0;
        for (int i = -reach; i < reach; i += step)
        {
            float a = mean[x + i, y - reach], b = mean[x + reach, y + i], c = mean[x - i, y + reach],
                d = mean[x - reach, y - i];
            low = float.MinNative(low, float.MinNative(float.MinNative(a, b), float.MinNative(c, d)));
            high = float.MaxNative(high, float.MaxNative(float.MaxNative(a, b), float.MaxNative(c, d)));
            sum += a + b + c + d;
        }

        return (low, high, sum * step / (8 * reach));
    }

    /// <summary>
    /// How far pixels a little way off stand out on average. In a speckled texture, one more speck is no defect.
    /// </summary>
    private static float Grain(Surface mean, int x, int y)
    {
        const int Reach = 4;
        float sum = 0;
        for (int i = -Reach; i < Reach; i++)
        {
            sum += Stand(x + i, y - Reach) + Stand(x + Reach, y + i) + Stand(x - i, y + Reach)
                + Stand(x - Reach, y - i);
        }

        return sum / (8 * Reach);

        float Stand(int x, int y) => MathF.Abs(mean[x, y] - Cross(mean, x, y, 2));
    }

    private static bool EndsWithinThree(Surface mean, int x, int y) =>
        Cross(mean, x, y, 2) - Cross(mean, x, y, 4) < MostSpill * Rise(mean, x, y) + 2 * Grain(mean, x, y);

    [MethodImpl(Jit.Hot)]
    private bool IsAlone(int plane, int x, int y)
    {
        int step = Format.Layout == Layout.Bayer ? 2 : 1;
        Surface mean = means[plane];
        (float low, float high, float level) = Ring(mean, x, y, step, step);
        float own = mean[x, y], rise = own - level;
        return MathF.Max(own - high, low - own) > MathF.Max(floor, 1.5f * (high - low))
            && (Cross(mean, x, y, 1) - Cross(mean, x, y, 3)) / rise < MostSpill
            && Shows(plane, x, y, rise, step, step)
            && MathF.Abs(rise) > (MathF.Abs(rise) > 4 * floor ? GlaringGrains : FaintGrains) * Grain(mean, x, y);
    }

    [MethodImpl(Jit.Hot)]
    private bool IsTent(int plane, int x, int y)
    {
        Surface mean = means[plane];
        float rise = Rise(mean, x, y);
        return (Cross(mean, x, y, 1) - mean[x, y] + rise) / rise is > MostSpill and < 0.85f
            && IsOfOneColour(plane, x, y, rise) && IsPeak(plane, x, y, rise) && EndsWithinThree(mean, x, y);
    }

    /// <summary>Red and blue add little to brightness, so their tents are found by their colour.</summary>
    private Spot? TentOfTint(int plane, int x, int y)
    {
        float rise = Rise(means[plane], x, y);
        if (rise < floor || !IsPeak(plane, x, y, rise))
        {
            return null;
        }

        Surface luma = means[0];
        int left = x << Format.ChromaShiftX, top = y << Format.ChromaShiftY, peakX = left, peakY = top;
        for (int j = top; j < Math.Min(top + (1 << Format.ChromaShiftY), luma.Height); j++)
        {
            for (int i = left; i < Math.Min(left + (1 << Format.ChromaShiftX), luma.Width); i++)
            {
                (peakX, peakY) = luma[i, j] > luma[peakX, peakY] ? (i, j) : (peakX, peakY);
            }
        }

        // A white light would be far brighter for its tint.
        return Rise(luma, peakX, peakY) < 1.5f * rise && EndsWithinThree(luma, peakX, peakY)
            ? new(0, peakX, peakY, IsTent: true)
            : null;
    }

    private bool IsPeak(int plane, int x, int y, float rise)
    {
        Surface mean = means[plane];
        return mean[x, y] > Ring(mean, x, y, 1, 1).High && mean[x, y] - Ring(mean, x, y, 2, 1).High > 0.4f * rise
            && Shows(plane, x, y, rise, 2, 1) && rise > TentGrains * Grain(mean, x, y);
    }

    private bool IsOfOneColour(int plane, int x, int y, float rise)
    {
        (x, y) = (x >> Format.ChromaShiftX, y >> Format.ChromaShiftY);
        float second = Rise(means[(plane + 1) % 3], x, y), third = Rise(means[(plane + 2) % 3], x, y);
        return Format.Layout == Layout.Rgb
            ? rise - MathF.Max((second + third) / 2, 0) > MathF.Max(0.6f * rise, 1.75f * floor)
            : MathF.Abs(second) + MathF.Abs(third) > MathF.Max(0.35f * rise, floor);
    }

    private bool Shows(int plane, int x, int y, float rise, int reach, int step) =>
        (picture.Get(plane, x, y) - Spot.RingMean(picture, plane, x, y, reach, step)) / rise > 0.5f;
}
