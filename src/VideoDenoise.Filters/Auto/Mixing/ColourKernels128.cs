using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Mixing;

internal sealed unsafe class ColourKernels128 : IColourKernels
{
    [MethodImpl(Jit.Hot)]
    public void Enlarge(ReadOnlySurface half, ReadOnlySurface frame, int pair, float* noise, float scale, float* rows)
    {
        nint stride = frame.Stride, step = half.Stride;
        Vector128<int> cells = Vector128<int>.Indices >> 2;
        Floats* rests = stackalloc Floats[8];
        float* source = half[2 * pair], seen = frame[4 * pair];
        for (nint x = 0; x < half.Width; x += Lanes)
        {
            Floats power = All(Tiny);
            for (nint y = 0; y < 4; y++)
            {
                float* at = source + (y >> 1) * step + x;
                Numbers.Prefetch(seen + (y + 4) * stride + 2 * x);
                Numbers.Prefetch(seen + (y + 4) * stride + 2 * x + Lanes);
                Numbers.Prefetch(at + 3 * step);
                Floats lean = All((y & 1) == 0 ? -0.125f : 0.125f), own = Down(at, step, lean);
                Floats slope = Down(at + 1, step, lean) - Down(at - 1, step, lean);
                (Floats even, Floats odd) = Deinterleave(seen + y * stride + 2 * x);
                (rests[2 * y], rests[2 * y + 1]) = (even, odd) = (even - Mad(slope, -0.125f, own), odd - Mad(slope, 0.125f, own));
                power = AddSquare(even, AddSquare(odd, power));
            }

            power = Shuffles.EvensByFour(power, power) + Shuffles.OddsByFour(power, power);
            power = Shuffles.EvensByFour(power, power) + Shuffles.OddsByFour(power, power);
            Floats expected = Vector128.ShuffleNative(Load(noise + (x >> 2)), cells) * (32 * IColourKernels.Chance * scale);
            Floats removed = Vector128.MinNative(expected / power, Floats.One);
            for (nint y = 0; y < 4; y++)
            {
                float* at = seen + y * stride + 2 * x, to = rows + y * stride + 2 * x;
                (Floats first, Floats second) = Shuffles.Zip(rests[2 * y] * removed, rests[2 * y + 1] * removed);
                (Load(at) - first).Store(to);
                (Load(at + Lanes) - second).Store(to + Lanes);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Floats Down(float* at, nint step, Floats lean) => Mad(Load(at + step) - Load(at - step), lean, Load(at));
}
