using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Impulses;

internal sealed class ScalarSecondLook : ISecondLook
{
    public void Screen(Suspects suspects, int y)
    {
        for (int x = 0; x < suspects.Trust.Width; x++)
        {
            // The nearest of the nine is the pixel itself.
            float second = Square(
                1).Select(at => suspects.Seen.Sum(seen => Numbers.Square(seen[x, y] - seen[x + at.X, y + at.Y])))
                    .Order().ElementAt(2);
            bool trusted = second < Numbers.Square(suspects.Threshold);
            suspects.Trust[x, y] = trusted ? 1 : 0;
            foreach ((Surface seen, Surface filled) in suspects.Seen.Zip(suspects.Filled))
            {
                filled[x, y] = trusted
                    ? seen[x, y]
                    : Square(1).Select(at => seen[x + at.X, y + at.Y]).Order().ElementAt(4);
            }
        }
    }

    public void Predict(Suspects suspects, int y)
    {
        for (int x = 0; x < suspects.Trust.Width; x++)
        {
            for (int i = 0; i < Suspects.Predictors; i++)
            {
                suspects.Errors[i][x, y] = suspects.Trust[x, y]
                    * suspects.Seen.Select(
                        (seen, channel) => Numbers.Square(seen[x, y] - Prediction(suspects, i, channel, x, y))).Sum();
            }
        }
    }

    public void Blend(Suspects suspects, int y, Scratch scratch)
    {
        for (int x = 0; x < suspects.Trust.Width; x++)
        {
            double[] shares = [.. suspects.Errors.Select(
                (errors, i) =>
                    Math.Pow((Around(errors, x, y) + Suspects.LeastError) * (i == 3 ? Suspects.PastError : 1), -3))];
            for (int channel = 0; channel < suspects.Seen.Length; channel++)
            {
                float guess = (float)(shares.Select((share, i) => share * Prediction(suspects, i, channel, x, y))
                    .Sum() / shares.Sum());
                suspects.Guess[channel][x, y] = guess;
                suspects.Misses[channel][x, y] =
                    suspects.Trust[x, y] * Numbers.Square(suspects.Seen[channel][x, y] - guess);
            }
        }
    }

    public void Judge(Suspects suspects, int y, Scratch scratch)
    {
        int channels = suspects.Seen.Length;
        for (int x = 0; x < suspects.Trust.Width; x++)
        {
            double distance = 0, odds = suspects.Odds;
            for (int channel = 0; channel < channels; channel++)
            {
                float nearby = Suspects.StudentScale * Around(suspects.Misses[channel], x, y)
                    / (Around(suspects.Trust, x, y) + 0.01f);
                float variance = MathF.Max(nearby, suspects.Floors[channel]);
                distance += Numbers.Square(suspects.Seen[channel][x, y] - suspects.Guess[channel][x, y]) / variance;
                odds *= Math.Sqrt(variance);
            }

            float trust = suspects.NextTrust[x, y] =
                (float)(1 / (1 + odds * Math.Pow(1 + distance / 6, (6 + channels) / 2.0)));
            for (int channel = 0; channel < channels; channel++)
            {
                suspects.Filled[channel][x, y] =
                    float.Lerp(suspects.Guess[channel][x, y], suspects.Seen[channel][x, y], trust);
            }
        }
    }

    private static IEnumerable<(int X, int Y)> Square(int reach) =>
        from y in Enumerable.Range(
            -reach, 2 * reach + 1)
        from x in Enumerable.Range(-reach, 2 * reach + 1)
        select (x, y);

    private static float Around(Surface surface, int x, int y) =>
        Square(2).Concat(Square(1)).Where(at => at != (0, 0)).Sum(at => surface[x + at.X, y + at.Y]);

    private static float Prediction(Suspects suspects, int predictor, int channel, int x, int y)
    {
        ReadOnlySurface filled = suspects.Filled[channel], past = suspects.Past[channel];
        float Pair(ReadOnlySurface surface, int dx, int dy) => surface[x - dx, y - dy] + surface[x + dx, y + dy];
        float Round(ReadOnlySurface surface) =>
            (7 * (Pair(surface, 1, 0) + Pair(surface, 0, 1)) + Pair(surface, 1, 1) + Pair(surface, 1, -1)) / 32;

        return predictor switch
        {
            0 => (9 * Pair(filled, 1, 0) - Pair(filled, 2, 0)) / 16,
            1 => (9 * Pair(filled, 0, 1) - Pair(filled, 0, 2)) / 16,
            3 when suspects.HasPast => past[x, y] + (Round(filled) - Round(past)) / 2,
            _ => Round(filled),
        };
    }
}
