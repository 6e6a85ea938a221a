using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

internal sealed unsafe class ScalarPatches : IPatches
{
    private const int Window = MotionField.Window;

    public void Halve(ReadOnlySurface source, Surface target, int first, int end)
    {
        foreach ((int x, int y) in target.Places(first, end))
        {
            target[x, y] = (source[2 * x, 2 * y] + source[2 * x, 2 * y + 1]
                + (source[2 * x + 1, 2 * y] + source[2 * x + 1, 2 * y + 1])) / 4;
        }

        target.Mirror(first, end, Surface.Border);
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

    public void Move(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work)
    {
        for (int i = 0; i < rows * Window; i++)
        {
            nint at = i / Window * stride + i % Window;
            target[at] = Interpolate(source + at, stride, phaseX, phaseY);
        }
    }

    public void Blend(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work,
        float* across, float* down)
    {
        for (int i = 0; i < rows * Window; i++)
        {
            nint at = i / Window * stride + i % Window;
            target[at] += across[i % Window] * down[i / Window] * Interpolate(source + at, stride, phaseX, phaseY);
        }
    }

    public void Slopes(ReadOnlySurface now, ReadOnlySurface past, int row, ReadOnlySpan<Surface> sums, Scratch scratch)
    {
        const int Cell = FlowRefiner.Cell;
        for (int column = 0; column < sums[0].Width; column++)
        {
            for (int i = 0; i < Cell * Cell; i++)
            {
                int x = column * Cell + i % Cell, y = row * Cell + i / Cell;
                float across = past[x + 1, y] - past[x - 1, y], down = past[x, y + 1] - past[x, y - 1],
                    residue = now[x, y] - past[x, y];
                float[] terms =
                    [across * across, across * down, down * down, across * residue, down * residue, residue * residue];
                for (int sum = 0; sum < terms.Length; sum++)
                {
                    sums[sum][column, row] = terms[sum] + (i == 0 ? 0 : sums[sum][column, row]);
                }
            }
        }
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

    private static float Interpolate(float* source, nint stride, int phaseX, int phaseY)
    {
        float sum = 0;
        for (int i = 0; i < Lanczos.Taps * Lanczos.Taps; i++)
        {
            (int y, int x) = Math.DivRem(i, Lanczos.Taps);
            sum += Lanczos.Weights[phaseX * Lanczos.Taps + x] * Lanczos.Weights[phaseY * Lanczos.Taps + y]
                * source[(y - 2) * stride + x - 2];
        }

        return sum;
    }
}
