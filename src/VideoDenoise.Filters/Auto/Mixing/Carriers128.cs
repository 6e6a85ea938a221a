using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Mixing;

internal sealed unsafe class Carriers128 : ICarriers
{
    [MethodImpl(Jit.Hot)]
    public void Extract(Surface[] channels, int row, Scratch scratch)
    {
        Surface mosaic = channels[0];
        nint stride = mosaic.Stride;
        float* steady = scratch.Take<float>(2 * stride) + Lanes, flipped = steady + stride;
        for (nint x = -2; x < mosaic.Width + 4; x += Lanes)
        {
            float* at = mosaic[2 * row] + x;
            Vector128<float> even =
                Taps(Vector128.Load(at - 2 * stride), Vector128.Load(at), Vector128.Load(at + 2 * stride));
            Vector128<float> odd =
                Taps(Vector128.Load(at + 3 * stride), Vector128.Load(at + stride), Vector128.Load(at - stride));
            ((even + odd) * MosaicMixer.TapScale).Store(steady + x);
            ((even - odd) * MosaicMixer.TapScale).Store(flipped + x);
        }

        float* byColumn = channels[1][row], byRow = channels[2][row], byBoth = channels[3][row];
        for (nint x = 0; 2 * x < mosaic.Width; x += Lanes)
        {
            (Vector128<float> even, Vector128<float> odd) = Across(steady + 2 * x);
            (even - odd).Store(byColumn + x);
            (even, odd) = Across(flipped + 2 * x);
            (even + odd).Store(byRow + x);
            (even - odd).Store(byBoth + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Modulate(ReadOnlyFrame channels, float amount, float* row, int y, float* work)
    {
        nint width = channels[1].Width, stride = channels[1].Stride, far = y % 2 == 0 ? -stride : stride;
        float* evens = work + Lanes, odds = evens + stride;
        float* byColumn = channels[1][y / 2], byRow = channels[2][y / 2], byBoth = channels[3][y / 2];
        float sign = y % 2 == 0 ? 1 : -1;
        for (nint x = -1; x <= width; x += Lanes)
        {
            Vector128<float> steady = Lean(byRow + x, far) * sign,
                flipped = Lean(byColumn + x, far) + Lean(byBoth + x, far) * sign;
            ((steady + flipped) * amount).Store(evens + x);
            ((steady - flipped) * amount).Store(odds + x);
        }

        for (nint x = 0; x < width; x += Lanes)
        {
            (Vector128<float> even, Vector128<float> odd) = Deinterleave(row + 2 * x);
            Interleave(even + Lean(evens + x, -1), odd + Lean(odds + x, 1), row + 2 * x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Taps(Vector128<float> outer, Vector128<float> inner, Vector128<float> between) =>
        outer + inner * 10 + between * 5;

    [MethodImpl(Jit.Inline)]
    private static (Vector128<float> Even, Vector128<float> Odd) Across(float* at)
    {
        (Vector128<float> Even, Vector128<float> Odd) left = Deinterleave(at - 2), own = Deinterleave(at),
            right = Deinterleave(at + 2);
        return (Taps(left.Even, own.Even, right.Even), Taps(right.Odd, own.Odd, left.Odd));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Lean(float* near, nint far) =>
        Vector128.Load(near) * 0.75f + Vector128.Load(near + far) * 0.25f;
}
