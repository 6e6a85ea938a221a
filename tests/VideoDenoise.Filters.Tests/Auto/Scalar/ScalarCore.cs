using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Auto.Checking;
using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Predicting;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

/// <summary>It knows nothing of tiles: a plane's first one stands for all of it.</summary>
internal sealed unsafe class ScalarCore(CausalGates gates) : ICoreKernels
{
    public void Match(ReadOnlySurface frame, ChannelState brightness, MotionState state, int row) =>
        ScalarPrediction.Match(frame, brightness, state, row);

    public void Fit(ChannelState brightness, MotionState state, Stripe rows) =>
        ScalarPrediction.Fit(gates.Predictor, brightness, state, rows);

    public void Predict(ChannelState channel, MotionState state, int row) => ScalarPrediction.Predict(channel, state, row);

    public void Update(in Tile tile, ChannelState channel, Estimate? prediction)
    {
        if (IsFirst(tile) && Update(channel).Prediction is var predicted && prediction is { } target)
        {
            Save(predicted, target);
        }
    }

    public void Estimate(in Tile tile, ChannelState channel, Estimate estimate)
    {
        if (IsFirst(tile))
        {
            Save(Update(channel).Estimate, estimate);
        }
    }

    public void Filter(in Tile tile, ChannelState channel, Output output)
    {
        if (IsFirst(tile))
        {
            ScalarEstimate estimate = Update(channel).Estimate;
            Write(gates.HasPyramid && channel.HasPast
                ? ScalarShrinking.ByPyramid(gates.Shrinker, estimate, channel.Noise)
                : ScalarShrinking.ByDct(channel.HasPast ? gates.Shrinker : StillWeights.Shrinker, estimate, channel.Noise), channel, output);
        }
    }

    public void Merge(in Tile tile, ChannelState channel, Estimate forward, Estimate backward, Output output)
    {
        if (IsFirst(tile))
        {
            ScalarEstimate merged = ScalarUpdate.Merge(BestWeights.Merger, forward, backward, channel.Noise);
            Write(ScalarShrinking.ByDct(BestWeights.Shrinker, merged, channel.Noise), channel, output);
        }
    }

    public void MatchResidual(in Tile tile, ResidualTest test)
    {
        if (IsFirst(tile))
        {
            Grid responses = ScalarUpdate.Respond(new Grid(test.Half.Width, test.Half.Height, (x, y) =>
                test.Half[x, y] * MathF.Sqrt(test.Unit / test.Noise.Variance[y / 2, 0][x / 2])));
            for (int i = 0; i < responses.Width * responses.Height; i++)
            {
                (int y, int x) = Math.DivRem(i, responses.Width);
                test.Responses[y, 0][x] = responses[x, y];
            }
        }
    }

    private static bool IsFirst(in Tile tile) => tile is { Start: 0, First: 0 };

    private static void Save(ScalarEstimate estimate, Estimate target) =>
        Save(estimate.Picture, [.. estimate.Variance, .. estimate.Context], target.Picture, target.Maps);

    private static void Save(Grid picture, Grid[] maps, Surface surface, Maps target)
    {
        for (int i = 0; i < picture.Width * picture.Height; i++)
        {
            (int y, int x) = Math.DivRem(i, picture.Width);
            surface[x, y] = picture[x, y];
            for (int map = 0; map < maps.Length && x < target.Columns && y < target.Rows; map++)
            {
                target[y, map][x] = maps[map][x, y];
            }
        }
    }

    private static void Write(Grid clean, ChannelState channel, Output output)
    {
        Tile whole = new(clean.Width / Tile.Cell, clean.Height / Tile.Cell, 0, clean.Width / Tile.Cell, 0, clean.Height / Tile.Cell);
        for (int y = 0; y < clean.Height; y++)
        {
            fixed (float* row = Enumerable.Range(0, clean.Width + 64).Select(x => clean[x, y]).ToArray())
            {
                output.Store(whole, channel, y, row);
            }
        }
    }

    private (ScalarEstimate Estimate, ScalarEstimate Prediction) Update(ChannelState channel)
    {
        var (past, maps, estimate, prediction) = ScalarUpdate.Update(gates.Updater, channel);
        Surface picture = channel.Past.Picture;
        Save(past, maps, picture, channel.Past.Next);
        for (int y = 0; y < picture.Height; y++)
        {
            channel.Past.Extend(new(maps[0].Width, maps[0].Height, 0, maps[0].Width, 0, maps[0].Height), y);
        }

        return (estimate, prediction);
    }
}
