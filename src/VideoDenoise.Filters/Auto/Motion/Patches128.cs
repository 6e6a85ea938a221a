using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Motion;

internal sealed unsafe class Patches128 : IPatches
{
    private const int Window = MotionField.Window;

    private static int Lanes => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Halve(ReadOnlySurface source, Surface target, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            float* upper = source[2 * y], lower = source[2 * y + 1], row = target[y];
            for (nint x = 0; x < target.Width; x += Lanes, upper += 2 * Lanes, lower += 2 * Lanes)
            {
                Vector128<float> a = Vector128.Load(upper) + Vector128.Load(lower),
                    b = Vector128.Load(upper + Lanes) + Vector128.Load(lower + Lanes);
                (SumPairs(a, b) * 0.25f).Store(row + x);
            }
        }

        target.Mirror(first, end, Surface.Border);
    }

    [MethodImpl(Jit.Hot)]
    public float Cost(float* now, float* past, nint stride)
    {
        Vector128<float> sum = default, upperSquares = default, lowerSquares = default;
        for (int y = 0; y < Window; y += 2, now += 2 * stride, past += 2 * stride)
        {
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
                Prefetch(seen);
                Prefetch(known);
                Prefetch(seen + Window);
                Prefetch(known + Window);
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

    [MethodImpl(Jit.Hot)]
    public void Move(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work) =>
        Interpolate(source, stride, phaseX, phaseY, rows, target, work, fades: false, null, null);

    [MethodImpl(Jit.Hot)]
    public void Blend(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work,
        float* across, float* down) =>
        Interpolate(source, stride, phaseX, phaseY, rows, target, work, fades: true, across, down);

    [MethodImpl(Jit.Hot)]
    public void Slopes(ReadOnlySurface now, ReadOnlySurface past, int row, ReadOnlySpan<Surface> sums, Scratch scratch)
    {
        const int Cell = FlowRefiner.Cell;
        nint stride = now.Stride, width = stride + Cell * Lanes;
        float* columns = scratch.Take<float>(6 * width);
        for (nint x = 0; x < now.Width + Cell; x += Lanes)
        {
            Vector128<float> xx = default, xy = default, yy = default, xr = default, yr = default, rr = default;
            float* seen = now[row * Cell] + x, known = past[row * Cell] + x;
            for (int y = 0; y < Cell; y++, seen += stride, known += stride)
            {
                Prefetch(seen);
                Prefetch(known);
                Vector128<float> across = Vector128.Load(known + 1) - Vector128.Load(known - 1);
                Vector128<float> down = Vector128.Load(known + stride) - Vector128.Load(known - stride);
                Vector128<float> residue = Vector128.Load(seen) - Vector128.Load(known);
                xx = AddSquare(across, xx);
                xy = Mad(across, down, xy);
                yy = AddSquare(down, yy);
                xr = Mad(across, residue, xr);
                yr = Mad(down, residue, yr);
                rr = AddSquare(residue, rr);
            }

            new VectorQuad128(xx, xy, yy, xr).Store((Vector128<float>*)(columns + x), width / Lanes);
            yr.Store(columns + 4 * width + x);
            rr.Store(columns + 5 * width + x);
        }

        foreach (Surface sum in sums)
        {
            for (int i = 0; i < sum.Width; i += Lanes)
            {
                var cells = (Vector128<float>*)(columns + i * Cell);
                SumPairs(SumPairs(SumPairs(cells[0], cells[1]), SumPairs(cells[2], cells[3])),
                    SumPairs(SumPairs(cells[4], cells[5]), SumPairs(cells[6], cells[7]))).Store(sum[row] + i);
            }

            columns += width;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static float Mean(Vector128<float> sums) => Vector128.Sum(sums) * (1f / (Window * Window));

    [MethodImpl(Jit.Inline)]
    private static void Interpolate(float* source, nint stride, int phaseX, int phaseY, int rows, float* target,
        float* moved, bool fades, float* across, float* down)
    {
        float* taps = Lanczos.Weights + phaseX * Lanczos.Taps, end = moved + (rows + Lanczos.Taps - 1) * Window;
        Vector128<float> a = Vector128.Create(taps[0]), b = Vector128.Create(taps[1]), c = Vector128.Create(taps[2]);
        Vector128<float> d = Vector128.Create(taps[3]), e = Vector128.Create(taps[4]), f = Vector128.Create(taps[5]);
        source -= 2 * stride;
        for (float* row = moved; row < end; row += Window, source += stride)
        {
            Prefetch(source);
            for (int x = 0; x < Window; x += Vector128<float>.Count)
            {
                float* at = source + x;
                Vector128<float> before =
                    Mad(Vector128.Load(at - 2), a, Mad(Vector128.Load(at - 1), b, Vector128.Load(at) * c));
                Mad(Vector128.Load(at + 1), d, Mad(Vector128.Load(at + 2), e, Mad(Vector128.Load(at + 3), f, before)))
                    .Store(row + x);
            }
        }

        taps = Lanczos.Weights + phaseY * Lanczos.Taps;
        a = Vector128.Create(taps[0]);
        b = Vector128.Create(taps[1]);
        c = Vector128.Create(taps[2]);
        d = Vector128.Create(taps[3]);
        e = Vector128.Create(taps[4]);
        f = Vector128.Create(taps[5]);
        for (int x = 0; x < Window; x += Vector128<float>.Count)
        {
            float* at = moved + x, to = target + x;
            Vector128<float> fade = fades ? Vector128.Load(across + x) : default;
            Vector128<float> first = Vector128.Load(at), second = Vector128.Load(at + Window),
                third = Vector128.Load(at + 2 * Window);
            Vector128<float> fourth = Vector128.Load(at + 3 * Window), fifth = Vector128.Load(at + 4 * Window);
            for (nint y = 0; y < rows; y++, at += Window, to += stride)
            {
                Prefetch(to);
                Vector128<float> sixth = Vector128.Load(at + 5 * Window);
                Vector128<float> value =
                    Mad(sixth, f, Mad(fifth, e, Mad(fourth, d, Mad(third, c, Mad(second, b, first * a)))));
                (fades ? Mad(value, fade * down[y], Vector128.Load(to)) : value).Store(to);
                first = second;
                second = third;
                third = fourth;
                fourth = fifth;
                fifth = sixth;
            }
        }
    }
}
