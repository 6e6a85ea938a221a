using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

internal sealed unsafe class ScalarColour : IColourKernels
{
    public void Enlarge(ReadOnlySurface half, ReadOnlySurface frame, int pair, float* noise, float scale, float* rows)
    {
        static float Between(int at, Func<int, float> value) => value(at / 2) + (at % 2 - 0.5f) * (value(at / 2 + 1) - value(at / 2 - 1)) / 4;
        float Rest(int x, int y) => frame[x, 4 * pair + y] - Between(x, i => Between(4 * pair + y, j => half[i, j]));
        for (int i = 0; i < 4 * frame.Width; i++)
        {
            (int y, int x) = Math.DivRem(i, frame.Width);
            float power = Enumerable.Range(0, 32).Average(k => Numbers.Square(Rest(x / 8 * 8 + k % 8, k / 8)));
            rows[y * frame.Stride + x] = frame[x, 4 * pair + y] - Rest(x, y) * MathF.Min(IColourKernels.Chance * scale * noise[x / 8] / power, 1);
        }
    }
}
