using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

internal sealed unsafe class ScalarPatches : IPatches
{
    private const int Window = MotionField.Window;

    public void Halve(ReadOnlySurface source, Surface target, int first, int end)
    {
        foreach ((int x, int y) in target.Places(first, end))
        {
            int below = Math.Min(2 * y + 1, source.Height - 1);
            target[x, y] = (source[2 * x, 2 * y] + source[2 * x, below] + (source[2 * x + 1, 2 * y] + source[2 * x + 1, below])) / 4;
        }

        target.Mirror(first, end);
    }

    public float Cost(float* now, float* past, nint stride) =>
        MathF.Abs(Mean(now, past, stride, 2) - Numbers.Square(Mean(now, past, stride, 1)));

    public CostCross Costs(float* now, float* past, nint stride)
    {
        float At(nint shift) => Mean(now, past + shift, stride, 2) - Numbers.Square(Mean(now, past, stride, 1));

        float Pull(nint step) => Enumerable.Range(0, Window * Window).Select(i => i / Window * stride + i % Window)
            .Average(at => (now[at] - past[at]) * (past[at + step] - past[at - step]));

        return new(Cost(now, past, stride), At(-1), At(1), At(-stride), At(stride), Pull(1), Pull(stride));
    }

    private static float Mean(float* now, float* past, nint stride, int exponent)
    {
        float sum = 0;
        for (int i = 0; i < Window * Window; i++)
        {
            nint at = i / Window * stride + i % Window;
            sum += exponent == 1 ? now[at] - past[at] : Numbers.Square(now[at] - past[at]);
        }

        return sum / (Window * Window);
    }
}
