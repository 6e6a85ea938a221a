using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Impulses;

internal sealed unsafe class Sieve128 : ISieve
{
    public void Screen(Suspects suspects, int y, ulong* marks)
    {
        if (suspects.Frame.Length == 1)
        {
            Screen<One>(suspects, y, marks);
        }
        else
        {
            Screen<Three>(suspects, y, marks);
        }
    }

    public void Predict(Suspects suspects, int y, in Evidence evidence)
    {
        Predict<One>(suspects, channel: 0, y, evidence);
        for (int channel = 1; channel < suspects.Frame.Length; channel++)
        {
            Predict<Two>(suspects, channel, y, evidence);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void MarkUnusual(Suspects suspects, int y, in Evidence evidence, ulong* marks)
    {
        int channels = suspects.Frame.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            SumAround(suspects, channel, y, evidence);
        }

        float* trust = evidence[y, Evidence.Trust], misses = evidence[y, Evidence.Miss(0)];
        float* nearby = evidence.Nearby(0);
        Vector128<float> limit = Vector128.Create(suspects.Unusual);
        Vector128<float> least = Vector128.Create(suspects.Floors[0] * ImpulseRule.LeastUnusual);
        for (nint x = 0, width = suspects.Width, pitch = evidence.Pitch; x < width; x += Lanes)
        {
            Vector128<float> miss = Vector128.Load(misses + x) / Vector128.MaxNative(Vector128.Load(nearby + x), least);
            Vector128<float> distance = miss * miss;
            for (nint channel = 1; channel < channels; channel++)
            {
                miss = Vector128.Load(misses + channel * pitch + x) / Vector128.Load(nearby + channel * pitch + x);
                distance = AddSquare(miss, distance);
            }

            Vector128<float> trusted = Vector128.Equals(Vector128.Load(trust + x), Vector128<float>.One);
            Mark(Vector128.GreaterThan(distance, limit) & trusted, x, marks);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Screen<TChannels>(Suspects suspects, int y, ulong* marks) where TChannels : ICount
    {
        Surface[] frame = suspects.Frame;
        float* row = frame[0][y];
        nint stride = frame[0].Stride;
        nint second = TChannels.Value == 1 ? 0 : (nint)(frame[1][y] - row);
        nint third = TChannels.Value == 1 ? 0 : (nint)(frame[2][y] - row);
        Vector128<float> limit = Vector128.Create(Numbers.Square(suspects.Threshold));
        for (nint x = 0, width = suspects.Width; x < width; x += Lanes)
        {
            float* own = row + x;
            Vector128<int> near = NearThree<TChannels>(own, own - stride, second, third, limit)
                + NearThree<TChannels>(own, own + stride, second, third, limit)
                + Near<TChannels>(own, own - 1, second, third, limit)
                + Near<TChannels>(own, own + 1, second, third, limit);
            Mark(Vector128.GreaterThan(near, Vector128.Create(-2)).AsSingle(), x, marks);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<int> NearThree<TChannels>(
        float* own, float* other, nint second, nint third, Vector128<float> limit) where TChannels : ICount =>
        Near<TChannels>(own, other - 1, second, third, limit) + Near<TChannels>(own, other, second, third, limit)
        + Near<TChannels>(own, other + 1, second, third, limit);

    /// <summary>Minus one where two pixels are near. The other channels lie at these offsets from the first.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<int> Near<TChannels>(
        float* own, float* other, nint second, nint third, Vector128<float> limit) where TChannels : ICount
    {
        Vector128<float> gap = Vector128.Load(own) - Vector128.Load(other), distance = gap * gap;
        if (TChannels.Value == 3)
        {
            distance = AddSquare(Vector128.Load(own + second) - Vector128.Load(other + second), distance);
            distance = AddSquare(Vector128.Load(own + third) - Vector128.Load(other + third), distance);
        }

        return Vector128.LessThan(distance, limit).AsInt32();
    }

    // The first channel sets the errors, and later ones add to them.
    [MethodImpl(Jit.Hot)]
    private static void Predict<TPlace>(Suspects suspects, int channel, int y, in Evidence evidence)
        where TPlace : ICount
    {
        float* row = suspects.Frame[channel][y], past = suspects.HasPast ? suspects.Past[channel][y] : row;
        float* errors = evidence[y, 0], misses = evidence[y, Evidence.Miss(channel)];
        float* memories = evidence[y, evidence.Memory(channel)];
        nint stride = suspects.Frame[channel].Stride, pitch = evidence.Pitch;
        bool hasPast = suspects.HasPast;
        for (nint x = -Lanes, end = suspects.Width + Evidence.Overhang; x < end; x += Lanes)
        {
            float* at = row + x, error = errors + x;
            Vector128<float> own = Vector128.Load(at), trust = Vector128.Load(error + Evidence.Trust * pitch);
            Vector128<float> across = Pair(at, 1), down = Pair(at, stride), round = Round(across + down, at, stride);
            Add<TPlace>(own - Along(across, at, 2), trust, error + Evidence.Across * pitch);
            Add<TPlace>(own - Along(down, at, 2 * stride), trust, error + Evidence.Down * pitch);
            Vector128<float> roundMiss = own - round, recalledMiss = roundMiss;
            if (hasPast)
            {
                float* then = past + x;
                Vector128<float> memory = Vector128.Load(then)
                    - Round(Pair(then, 1) + Pair(then, stride), then, stride) * ImpulseRule.Follow;
                memory.Store(memories + x);
                recalledMiss = own - Mad(round, Vector128.Create(ImpulseRule.Follow), memory);
            }

            Add<TPlace>(roundMiss, trust, error + Evidence.Round * pitch);
            Add<TPlace>(recalledMiss, trust, error + Evidence.Recalled * pitch);
            Add<One>((roundMiss + recalledMiss) * 0.5f, trust, misses + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SumAround(Suspects suspects, int channel, int y, in Evidence evidence)
    {
        int line = Evidence.Miss(channel), width = suspects.Width;
        float* a = evidence[y - 2, line], b = evidence[y - 1, line], own = evidence[y, line];
        float* d = evidence[y + 1, line], e = evidence[y + 2, line];
        float* columns = evidence.Spare, nearby = evidence.Nearby(channel);
        for (nint x = -Lanes; x < width + Evidence.Overhang; x += Lanes)
        {
            Vector128<float> outer = Vector128.Load(a + x) + Vector128.Load(e + x);
            (Vector128.Load(b + x) + Vector128.Load(d + x) + outer + Vector128.Load(own + x)).Store(columns + x);
        }

        Vector128<float> floor = Vector128.Create(suspects.Floors[channel]);
        Vector128<float> scale = Vector128.Create(suspects.SpreadPerMiss);
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128<float> column = Vector128.Load(columns + x) - Vector128.Load(own + x);
            Vector128<float> around = Pair(columns + x, 1) + Pair(columns + x, 2) + column;
            Vector128.MaxNative(around * scale, floor).Store(nearby + x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Mark(Vector128<float> chosen, nint x, ulong* marks) =>
        marks[x >> 6] |= (ulong)chosen.ExtractMostSignificantBits() << (int)x;

    [MethodImpl(Jit.Inline)]
    private static void Add<TPlace>(Vector128<float> miss, Vector128<float> trust, float* sum) where TPlace : ICount =>
        (TPlace.Value == 1 ? Vector128.Abs(miss) * trust : Mad(Vector128.Abs(miss), trust, Vector128.Load(sum)))
            .Store(sum);

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Pair(float* at, nint step) => Vector128.Load(at - step) + Vector128.Load(at + step);

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Along(Vector128<float> near, float* at, nint far) =>
        Mad(near, Vector128.Create(ImpulseRule.Near), Pair(at, far) * ImpulseRule.Far);

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Round(Vector128<float> axes, float* at, nint stride)
    {
        Vector128<float> corners = Pair(at - stride, 1) + Pair(at + stride, 1);
        return Mad(axes, Vector128.Create(ImpulseRule.Axis), corners * ImpulseRule.Diagonal);
    }
}
