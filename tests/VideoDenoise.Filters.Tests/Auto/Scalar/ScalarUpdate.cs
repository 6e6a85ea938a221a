using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

/// <summary>A picture, its three variances, and what the next gate should know.</summary>
internal sealed record ScalarEstimate(Grid Picture, Grid[] Variance, Grid[] Context);

internal static unsafe class ScalarUpdate
{
    public static (Grid Past, Grid[] Maps, ScalarEstimate Estimate, ScalarEstimate Prediction) Update(GateWeights gate, ChannelState channel)
    {
        Grid predicted = Grid.Of(channel.Pictures.Base) + channel.Pictures.Offset, change = Grid.Of(channel.Pictures.Other) - predicted;
        Grid[] maps = [.. Enumerable.Range(0, Past.Count).Select(map => Carried(channel, map))], variance = maps[..3];
        (Grid[] features, Grid[] lasting) = Detect(predicted, change, maps[Past.Lasting..], Grid.Of(channel.Noise.Variance, 0), channel.Noise);
        Grid[] gates = Grid.Gate(
            gate, [.. features, .. variance.Select(v => v.Log(0.005f, offset: 3)), .. maps[3..7], Grid.Of(channel.Noise.Edges, 0)], channel.Noise);
        Grid[] kept = Levels(i => (variance[i] + gates[i].Select(Grid.Exp2)).Select(expected => MathF.Max(expected / (1 + expected), 1f / 40)));
        Grid[] shown = Levels(i => kept[i] + (1 - kept[i]) * gates[3 + i].Select(Grid.Sigmoid) * (i == 1 ? 1.2f : 1));
        Grid[] memory = Levels(i => (gates[6 + i] + maps[3 + i] * 0.5f).Within(6));
        Grid[] After(Grid[] gains) => Levels(i => gains[i].Squared + (1 - gains[i]).Squared * variance[i]);
        Grid excess = ((features[2] - variance[0].Log(1.2f, scale: 4)) * 2).Within(6);
        excess = maps[Past.Excess] + (excess - maps[Past.Excess]) * variance[0].Select(v => v < 2 ? 0.06f : 0);
        return (Blend(predicted, change, kept), [.. After(kept), .. memory, excess, .. lasting],
            new(Blend(predicted, change, shown), After(shown), [.. memory, .. features[^2..]]), new(predicted, variance, [.. kept, .. shown]));
    }

    public static ScalarEstimate Merge(GateWeights gate, Estimate forward, Estimate backward, NoiseModel noise)
    {
        Grid picture = Grid.Of(forward.Picture), change = Grid.Of(backward.Picture) - picture;
        Grid[] f = Grid.Of(forward.Maps, 0, 8), b = Grid.Of(backward.Maps, 0, 9);
        Grid power = Grid.Of(noise.Variance, 0) * (f[1] + b[1].Select(v => MathF.Min(v, 1)));
        Grid[] features = Detect(picture, change, [.. Enumerable.Repeat(power * 0, 4)], power, noise).Features;
        Grid[] gates = Grid.Gate(gate,
        [
            .. features, .. f[..3].Concat(b[..3]).Select(v => v.Log(0.005f, offset: 3)), .. f[3..],
            .. b[3..].Select(gain => gain.Log(0, offset: 2)), Grid.Of(noise.Edges, 0),
        ], noise);
        Grid[] gains = Levels(i => f[i] / (f[i] + b[i] * gates[i].Select(Grid.Exp2)));
        return new(Blend(picture, change, gains), Levels(i => (1 - gains[i]).Squared * f[i] + gains[i].Squared * b[i]),
            [.. gates[3..], .. features[^2..]]);
    }

    /// <summary>Each cell's greatest squared response to a line, a blob or a disc.</summary>
    public static Grid Respond(Grid half)
    {
        Grid blob = (half.Near.Squared * (64 / 9f)).Greatest(2, 2), disc = (half.Half * 2).Near.Squared * (64 / 9f);
        return new(blob.Width, blob.Height, (x, y) => MathF.Max(StrongestLine(half, x, y), MathF.Max(blob[x, y], disc[x, y])));
    }

    private static Grid[] Levels(Func<int, Grid> level) => [level(0), level(1), level(2)];

    private static Grid Carried(ChannelState channel, int map)
    {
        Grid old = Grid.Of(channel.Past.Maps, map);
        return new(old.Width, old.Height, (x, y) =>
        {
            int Moved(int at, int axis) => at + (int)MathF.Floor(channel.Motion[y / 2, axis][x / 2] / 4 + 0.5f);
            (int u, int v) = (Math.Clamp(Moved(x, 0), 0, old.Width - 1), Math.Clamp(Moved(y, 1), 0, old.Height - 1));
            return map < Past.Memory && (u, v) != (Moved(x, 0), Moved(y, 1)) ? Past.Unknown : old[u, v];
        });
    }

    private static Grid Blend(Grid picture, Grid change, Grid[] gains)
    {
        Grid low = (gains[1] - gains[0]).Enlarged(2, 2) * change.Half
            + ((gains[2] - gains[1]) * change.Half.Filtered([1, 3, 3, 1], 2)).Enlarged(2, 2);
        return picture + gains[0].Enlarged(4, 4) * change + low.Enlarged(2, 2);
    }

    private static (Grid[] Features, Grid[] Lasting) Detect(Grid picture, Grid change, Grid[] lasting, Grid power, NoiseModel noise)
    {
        static Grid Detail(Grid level) => level - level.Half.Repeated(2);
        Grid Fine(Grid a, Grid b) => (Detail(a) * Detail(b)).Half.Half * (4 / 3f / noise.Levels[0]) / power;
        Grid Middle(Grid a, Grid b) => (Detail(a.Half) * Detail(b.Half)).Half * (16 / 3f / noise.Levels[1]) / power;
        static Grid Correlation(Grid product, Grid own) => (product * 2 / (own + 0.01f).Select(MathF.Sqrt)).Within(6);
        Grid fine = Fine(change, change), middle = Middle(change, change), fineBase = Fine(picture, picture), middleBase = Middle(picture, picture);
        Grid product = Fine(change, picture) + Middle(change, picture) * 0.25f, detail = fineBase + middleBase * 0.25f;
        Grid half = change.Half * 2 / (power * ((noise.Levels[1] + noise.Levels[2]) / 2)).Select(MathF.Sqrt).Repeated(2), mean = half.Half * 2;
        lasting = [.. lasting.Select((sum, i) =>
            sum * 0.75f + new Grid(sum.Width, sum.Height, (x, y) => half[2 * x + i % 2, 2 * y + i / 2]) * 0.66f)];
        Grid drift = lasting.Select(sum => sum.Squared * 0.25f).Aggregate((a, b) => a + b);
        Grid blob = (half.Near.Squared * (64 / 9f)).Greatest(2, 2), line = new(mean.Width, mean.Height, (x, y) => StrongestLine(half, x, y));
        Grid disc = mean.Near.Squared * (64 / 9f);
        return (
        [
            fine.Log(0.2f, 2), middle.Log(0.3f), fine.Near.Log(0.2f, 4), middle.Near.Log(0.2f, 2),
            (half.Filtered([1, 3, 3, 1], 2).Squared * 10.24f).Log(0.5f), (mean.Wide.Squared * 20.9f).Log(0.5f), mean.Squared.Near.Log(0.3f),
            half.Squared.Greatest(2, 2).Log(4, 2, -5), blob.Log(4, 2, -5), line.Log(4, 2, -6),
            blob.Greatest(3, 1).Log(4, 2, -6), line.Greatest(3, 1).Log(4, 2, -7),
            (lasting.Aggregate((a, b) => a + b).Near.Squared * (16 / 9f)).Log(0.5f), drift.Near.Log(0.3f, 2), drift.Log(0.5f),
            disc.Log(4, 2, -5), disc.Greatest(3, 1).Log(4, 2, -5),
            Correlation(product, detail), Correlation(product.Near * 2, detail.Near),
            fineBase.Near.Log(0.005f, offset: 2), middleBase.Near.Log(0.005f),
        ], lasting);
    }

    private static float StrongestLine(Grid half, int x, int y) =>
        new[] { (-1, false), (-0.4, false), (0, false), (0.4, false), (1, false), (-0.4, true), (0, true), (0.4, true) }.Max(line =>
        {
            float Sum(int side) => Enumerable.Range(-4, 9).Select(i => (Along: i, Across: side + (int)Math.Round(i * line.Item1)))
                .Sum(at => line.Item2 ? half[2 * x + at.Across, 2 * y + at.Along] : half[2 * x + at.Along, 2 * y + at.Across]);
            (float first, float second) = (Sum(0), Sum(1));
            return MathF.Max(MathF.Max(first * first, second * second), (first + second) * (first + second) / 2) / 9;
        });
}
