using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

internal sealed unsafe class ScalarSieve : ISieve
{
    public void Screen(Suspects suspects, int y, ulong* marks)
    {
        for (int x = 0; x < suspects.Width; x++)
        {
            float Distance((int X, int Y) to) =>
                suspects.Frame.Sum(channel => Numbers.Square(channel[x, y] - channel[x + to.X, y + to.Y]));
            Mark(Around(1).Count(to => Distance(to) < Numbers.Square(suspects.Threshold)) < 2, x, marks);
        }
    }

    public void Predict(Suspects suspects, int y, in Evidence evidence)
    {
        for (int x = -Evidence.Reach; x < suspects.Width + Evidence.Overhang; x++)
        {
            float trust = evidence[y, Evidence.Trust][x];
            float[] errors = new float[Evidence.Recalled + 1];
            for (int channel = 0; channel < suspects.Frame.Length; channel++)
            {
                ReadOnlySurface frame = suspects.Frame[channel], past = suspects.Past[channel];
                float own = frame[x, y], round = Round(frame, x, y), recalled = round;
                if (suspects.HasPast)
                {
                    float memory = past[x, y] - ImpulseRule.Follow * Round(past, x, y);
                    evidence[y, evidence.Memory(channel)][x] = memory;
                    recalled = memory + ImpulseRule.Follow * round;
                }

                errors[Evidence.Across] += MathF.Abs(own - Along(frame, x, y, 1, 0));
                errors[Evidence.Down] += MathF.Abs(own - Along(frame, x, y, 0, 1));
                errors[Evidence.Round] += MathF.Abs(own - round);
                errors[Evidence.Recalled] += MathF.Abs(own - recalled);
                evidence[y, Evidence.Miss(channel)][x] = trust * MathF.Abs(own - (round + recalled) / 2);
            }

            for (int predictor = 0; predictor < errors.Length; predictor++)
            {
                evidence[y, predictor][x] = trust * errors[predictor];
            }
        }
    }

    public void MarkUnusual(Suspects suspects, int y, in Evidence evidence, ulong* marks)
    {
        Evidence rows = evidence;
        for (int x = 0; x < suspects.Width; x++)
        {
            float distance = 0;
            for (int channel = 0; channel < suspects.Frame.Length; channel++)
            {
                float around = Around(Evidence.Reach).Sum(to => rows[y + to.Y, Evidence.Miss(channel)][x + to.X]);
                float spread = MathF.Max(around * suspects.SpreadPerMiss, suspects.Floors[channel]);
                float least = channel == 0 ? suspects.Floors[0] * ImpulseRule.LeastUnusual : 0;
                rows.Nearby(channel)[x] = spread;
                distance += Numbers.Square(rows[y, Evidence.Miss(channel)][x] / MathF.Max(spread, least));
            }

            Mark(rows[y, Evidence.Trust][x] == 1 && distance > suspects.Unusual, x, marks);
        }
    }

    private static void Mark(bool chosen, int x, ulong* marks) => marks[x / 64] |= (chosen ? 1ul : 0) << x;

    private static IEnumerable<(int X, int Y)> Around(int reach) =>
        from y in Enumerable.Range(-reach, 2 * reach + 1)
        from x in Enumerable.Range(-reach, 2 * reach + 1)
        where (x, y) != (0, 0)
        select (x, y);

    private static float Pair(ReadOnlySurface surface, int x, int y, int dx, int dy) =>
        surface[x - dx, y - dy] + surface[x + dx, y + dy];

    private static float Along(ReadOnlySurface surface, int x, int y, int dx, int dy) =>
        ImpulseRule.Near * Pair(surface, x, y, dx, dy) + ImpulseRule.Far * Pair(surface, x, y, 2 * dx, 2 * dy);

    private static float Round(ReadOnlySurface surface, int x, int y) =>
        ImpulseRule.Axis * (Pair(surface, x, y, 1, 0) + Pair(surface, x, y, 0, 1))
        + ImpulseRule.Diagonal * (Pair(surface, x, y, 1, 1) + Pair(surface, x, y, 1, -1));
}
