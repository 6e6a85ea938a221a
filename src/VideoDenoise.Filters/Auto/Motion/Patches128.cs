using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Motion;

internal sealed unsafe class Patches128 : IPatches
{
    private const int Window = MotionField.Window;

    [MethodImpl(Jit.Hot)]
    public void Halve(ReadOnlySurface source, Surface target, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            float* upper = source[2 * y], lower = source[Math.Min(2 * y + 1, source.Height - 1)], row = target[y];
            for (nint x = 0; x < target.Width; x += Lanes, upper += 2 * Lanes, lower += 2 * Lanes)
            {
                Vector128<float> a = Vector128.Load(upper) + Vector128.Load(lower),
                    b = Vector128.Load(upper + Lanes) + Vector128.Load(lower + Lanes);
                (SumPairs(a, b) * 0.25f).Store(row + x);
            }
        }

        target.Mirror(first, end);
    }

    [MethodImpl(Jit.Hot)]
    public float Cost(float* now, float* past, nint stride)
    {
        Vector128<float> sum = default, upperSquares = default, lowerSquares = default;
        for (int y = 0; y < Window; y += 2, now += 2 * stride, past += 2 * stride)
        {
            Numbers.Prefetch(now + 4 * Window);
            Numbers.Prefetch(now + stride + 4 * Window);
            Numbers.Prefetch(past + 4 * Window);
            Numbers.Prefetch(past + stride + 4 * Window);
            for (int x = 0; x < Window; x += Vector128<float>.Count)
            {
                Vector128<float> upper = Vector128.Load(now + x) - Vector128.Load(past + x);
                Vector128<float> lower = Vector128.Load(now + stride + x) - Vector128.Load(past + stride + x);
                sum += upper + lower;
                upperSquares = AddSquare(upper, upperSquares);
                lowerSquares = AddSquare(lower, lowerSquares);
            }
        }

        return MathF.Abs(Mean(upperSquares + lowerSquares) - Numbers.Square(Mean(sum)));
    }

    [MethodImpl(Jit.Hot)]
    public CostCross Costs(float* now, float* past, nint stride)
    {
        Vector128<float> sum = default, centre = default, left = default, right = default, up = default, down = default;
        Vector128<float> pullX = default, pullY = default;
        for (int x = 0; x < Window; x += Vector128<float>.Count)
        {
            float* seen = now + x, known = past + x;
            Vector128<float> above = Vector128.Load(known - stride), middle = Vector128.Load(known);
            for (int y = 0; y < Window; y++, seen += stride, known += stride)
            {
                Vector128<float> own = Vector128.Load(seen), below = Vector128.Load(known + stride);
                Vector128<float> before = Vector128.Load(known - 1), after = Vector128.Load(known + 1);
                Vector128<float> residue = own - middle;
                sum += residue;
                centre = AddSquare(residue, centre);
                pullX = Mad(residue, after - before, pullX);
                pullY = Mad(residue, below - above, pullY);
                left = AddSquare(own - before, left);
                right = AddSquare(own - after, right);
                up = AddSquare(own - above, up);
                down = AddSquare(own - below, down);
                above = middle;
                middle = below;
            }
        }

        float shift = Numbers.Square(Mean(sum));
        return new(MathF.Abs(Mean(centre) - shift), Mean(left) - shift, Mean(right) - shift, Mean(up) - shift,
            Mean(down) - shift, Mean(pullX), Mean(pullY));
    }

    [MethodImpl(Jit.Inline)]
    private static float Mean(Vector128<float> sums) => Vector128.Sum(sums) * (1f / (Window * Window));
}
