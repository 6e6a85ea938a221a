using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Impulses;

internal sealed unsafe class SecondLook128 : ISecondLook
{
    private static int Lanes => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Screen(Suspects suspects, int y)
    {
        Surface[] seen = suspects.Seen;
        nint stride = seen[0].Stride;
        for (int x = 0; x < seen[0].Width; x += Lanes)
        {
            Vector128<float> nearest = Vector128.Create(float.MaxValue), second = nearest;
            for (int i = 0; i < 9; i += i == 3 ? 2 : 1)
            {
                Vector128<float> distance = default;
                foreach (Surface channel in seen)
                {
                    float* own = channel[y] + x;
                    Vector128<float> gap = Vector128.Load(own) - Vector128.Load(own + (i / 3 - 1) * stride + i % 3 - 1);
                    distance = Mad(gap, gap, distance);
                }

                (nearest, second) = (Vector128.MinNative(nearest, distance),
                    Vector128.MinNative(second, Vector128.MaxNative(nearest, distance)));
            }

            Vector128<float> trusted = Vector128.LessThan(second, Vector128.Create(Numbers.Square(suspects.Threshold)));
            (trusted & Vector128<float>.One).Store(suspects.Trust[y] + x);
            for (int channel = 0; channel < seen.Length; channel++)
            {
                float* own = seen[channel][y] + x;
                Vector128.ConditionalSelect(trusted, Vector128.Load(own),
                    Sorting128.Median(own - stride, own, own + stride)).Store(suspects.Filled[channel][y] + x);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Predict(Suspects suspects, int y)
    {
        Surface[] errors = suspects.Errors;
        float* trust = suspects.Trust[y], across = errors[0][y], down = errors[1][y], round = errors[2][y],
            recalled = errors[3][y];
        nint stride = errors[0].Stride, width = errors[0].Width;
        for (int channel = 0; channel < suspects.Seen.Length; channel++)
        {
            float* seen = suspects.Seen[channel][y], filled = suspects.Filled[channel][y],
                past = suspects.HasPast ? suspects.Past[channel][y] : null;
            for (nint x = 0; x < width; x += Lanes)
            {
                VectorQuad128 guesses = Predictions(filled, past, x, stride);
                Vector128<float> own = Vector128.Load(seen + x), weight = Vector128.Load(trust + x);
                Add(own - guesses.A, weight, channel, across + x);
                Add(own - guesses.B, weight, channel, down + x);
                Add(own - guesses.C, weight, channel, round + x);
                Add(own - guesses.D, weight, channel, recalled + x);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Blend(Suspects suspects, int y, Scratch scratch)
    {
        nint stride = suspects.Trust.Stride, width = suspects.Trust.Width;
        float* shares = scratch.Take<float>((Suspects.Predictors + 3) * stride), trust = suspects.Trust[y];
        for (int i = 0; i < Suspects.Predictors; i++)
        {
            SumAround(suspects.Errors[i], y, shares + i * stride, shares + Suspects.Predictors * stride);
        }

        Vector128<float> floor = Vector128.Create(Suspects.LeastError);
        for (float* share = shares; share < shares + width; share += Lanes)
        {
            Vector128<float> a = Vector128.Load(share) + floor, b = Vector128.Load(share + stride) + floor;
            Vector128<float> c = Vector128.Load(share + 2 * stride) + floor,
                d = (Vector128.Load(share + 3 * stride) + floor) * Suspects.PastError;
            Vector128<float> least = Vector128.MinNative(Vector128.MinNative(a, b), Vector128.MinNative(c, d));
            (a, b, c, d) = (Cube(least / a), Cube(least / b), Cube(least / c), Cube(least / d));
            Vector128<float> scale = Vector128<float>.One / (a + b + c + d);
            new VectorQuad128(a * scale, b * scale, c * scale, d * scale)
                .Store((Vector128<float>*)share, stride / Lanes);
        }

        for (int channel = 0; channel < suspects.Seen.Length; channel++)
        {
            float* seen = suspects.Seen[channel][y], filled = suspects.Filled[channel][y],
                past = suspects.HasPast ? suspects.Past[channel][y] : null;
            float* guesses = suspects.Guess[channel][y], misses = suspects.Misses[channel][y];
            for (nint x = 0; x < width; x += Lanes)
            {
                VectorQuad128 each = Predictions(filled, past, x, stride),
                    share = VectorQuad128.Load((Vector128<float>*)(shares + x), stride / Lanes);
                Vector128<float> guess = Mad(each.A, share.A, each.B * share.B)
                    + Mad(each.C, share.C, each.D * share.D), miss = Vector128.Load(seen + x) - guess;
                guess.Store(guesses + x);
                (miss * miss * Vector128.Load(trust + x)).Store(misses + x);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Judge(Suspects suspects, int y, Scratch scratch)
    {
        int channels = suspects.Seen.Length;
        nint stride = suspects.Trust.Stride, width = suspects.Trust.Width;
        float* witnesses = scratch.Take<float>(7 * stride), misses = witnesses + stride, distances = misses + stride,
            volumes = distances + stride, work = volumes + stride;
        SumAround(suspects.Trust, y, witnesses, work);
        for (int channel = 0; channel < channels; channel++)
        {
            SumAround(suspects.Misses[channel], y, misses, work);
            float* seen = suspects.Seen[channel][y], guess = suspects.Guess[channel][y];
            Vector128<float> floor = Vector128.Create(suspects.Floors[channel]);
            for (nint x = 0; x < width; x += Lanes)
            {
                Vector128<float> variance = Vector128.MaxNative(
                    Vector128.Load(misses + x) * Suspects.StudentScale
                        / (Vector128.Load(witnesses + x) + Vector128.Create(0.01f)), floor);
                Vector128<float> miss = Vector128.Load(seen + x) - Vector128.Load(guess + x);
                (miss * miss / variance + (channel == 0 ? default : Vector128.Load(distances + x)))
                    .Store(distances + x);
                (Vector128.Sqrt(
                    variance) * (channel == 0 ? Vector128.Create(suspects.Odds) : Vector128.Load(volumes + x)))
                        .Store(volumes + x);
            }
        }

        float* trust = suspects.NextTrust[y];
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128<float> tail = Vector128.MinNative(
                Vector128<float>.One + Vector128.Load(distances + x) * (1f / 6), Vector128.Create(1e4f));
            Vector128<float> root = Vector128.Sqrt(tail), odds = Vector128.Load(volumes + x) * tail * tail * tail;
            for (int channel = 0; channel < channels; channel++)
            {
                odds *= root;
            }

            (Vector128<float>.One / (Vector128<float>.One + odds)).Store(trust + x);
        }

        for (int channel = 0; channel < channels; channel++)
        {
            float* seen = suspects.Seen[channel][y], guess = suspects.Guess[channel][y],
                filled = suspects.Filled[channel][y];
            for (nint x = 0; x < width; x += Lanes)
            {
                Vector128.Lerp(Vector128.Load(guess + x), Vector128.Load(seen + x), Vector128.Load(trust + x))
                    .Store(filled + x);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Cube(Vector128<float> value) => value * value * value;

    [MethodImpl(Jit.Inline)]
    private static void Add(Vector128<float> miss, Vector128<float> weight, int channel, float* sum) =>
        Mad(miss * miss, weight, channel == 0 ? default : Vector128.Load(sum)).Store(sum);

    /// <summary>With no past, the prediction from all round stands in for it.</summary>
    [MethodImpl(Jit.Inline)]
    private static VectorQuad128 Predictions(float* filled, float* past, nint x, nint stride)
    {
        Vector128<float> round = Round(filled + x, stride);
        Vector128<float> recalled = past is null
            ? round
            : Vector128.Load(past + x) + (round - Round(past + x, stride)) * 0.5f;
        return new(Along(filled + x, 1), Along(filled + x, stride), round, recalled);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Pair(float* at, nint step) => Vector128.Load(at - step) + Vector128.Load(at + step);

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Along(float* at, nint step) =>
        Pair(at, step) * (9f / 16) - Pair(at, 2 * step) * (1f / 16);

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Round(float* at, nint stride) =>
        (Pair(at, 1) + Pair(at, stride)) * (7f / 32) + (Pair(at, stride - 1) + Pair(at, stride + 1)) * (1f / 32);

    /// <summary>
    /// The sum over 5x5 pixels, with the inner ring twice and without the centre. It needs two rows of
    /// <paramref name="work"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void SumAround(Surface surface, int y, float* sums, float* work)
    {
        nint stride = surface.Stride, width = surface.Width;
        float* row = surface[y], threes = work + Lanes, fives = threes + stride;
        for (nint x = -2; x < width + 2; x += Lanes)
        {
            Vector128<float> inner = Pair(row + x, stride) + Vector128.Load(row + x);
            inner.Store(threes + x);
            (inner + Pair(row + x, 2 * stride)).Store(fives + x);
        }

        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128<float> column = Pair(row + x, stride) * 2 + Pair(row + x, 2 * stride);
            (column + Pair(threes + x, 1) + Pair(fives + x, 1) + Pair(fives + x, 2)).Store(sums + x);
        }
    }
}
