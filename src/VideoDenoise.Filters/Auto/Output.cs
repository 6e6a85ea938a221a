using VideoDenoise.Filters.Auto.Checking;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Where clean rows go. Only a share of what was removed from the frame stays removed, and never more than noise can
/// explain: where the removed power is p times the noise's, at most 2 / p of it. Whatever has gone wrong, the error
/// there is then no greater than the frame's own.
/// </summary>
internal readonly record struct Output(IRowSink Sink, float Share, float ColourShare)
{
    // Tiles begin at multiples of this, so the stretches that are bounded do not depend on them.
    private const int Stretch = Tile.Cell * Tile.Halo;

    /// <summary>Is shown what is removed from the brightness.</summary>
    public ResidualTest? Test { get; init; }

    /// <summary>Takes a tile's part of a row, which is used up.</summary>
    [MethodImpl(Jit.Hot)]
    public unsafe void Store(in Tile tile, ChannelState channel, int y, float* row)
    {
        ReadOnlySurface frame = channel.Pictures.Other;
        if (y >= frame.Height)
        {
            return;
        }

        int left = Tile.Cell * tile.Start, count = Math.Min(Tile.Cell * tile.Stop, frame.Width) - left;
        float* seen = frame[y] + left, variances = channel.Noise.Variance[y / Tile.Cell, 0] + tile.Start;
        float share = channel.Index == 0 ? Share : ColourShare, most = 2 * Tile.Cell * (1 + channel.Noise.Static);
        for (int start = 0; start < count; start += Stretch)
        {
            if (share == 1 && start + Stretch <= count && IsWithin(row + start, seen + start, variances + start / Tile.Cell, most))
            {
                continue;
            }

            // A short last stretch is held to a whole one's bound, since it has too few samples to tell chance.
            int length = Math.Min(count - start, Stretch), cells = (length + Tile.Cell - 1) / Tile.Cell;
            float bound = most * Numbers.Sum(variances + start / Tile.Cell, cells) * Tile.Halo / cells;
            float removed = Numbers.SquaredDistance(row + start, seen + start, length);
            float kept = removed * share <= bound ? share : bound / removed;
            if (float.IsNaN(kept))
            {
                new Span<float>(seen + start, length).CopyTo(new(row + start, length));
            }

            for (int x = start; x < start + length && kept < 1; x += Lanes256.Lanes)
            {
                Vector256<float> own = Vector256.Load(seen + x);
                Lanes256.Mad(Vector256.Load(row + x) - own, kept, own).Store(row + x);
            }
        }

        (channel.Index == 0 ? Test : null)?.Add(y, left, count, seen, row);
        Sink.Store(channel.Index, y, left, count, row);
    }

    /// <summary>The usual case, without a loop: a whole stretch that is within its bound.</summary>
    [MethodImpl(Jit.Inline)]
    private static unsafe bool IsWithin(float* row, float* seen, float* variances, float most)
    {
        [MethodImpl(Jit.Inline)]
        static Vector256<float> Two(float* row, float* seen) => Lanes256.AddSquare(
            Vector256.Load(row) - Vector256.Load(seen), Lanes256.Square(Vector256.Load(row + 8) - Vector256.Load(seen + 8)));
        Vector256<float> removed = Two(row, seen) + Two(row + 16, seen + 16) + (Two(row + 32, seen + 32) + Two(row + 48, seen + 48));
        return Vector256.Sum(Lanes256.Mad(Vector256.Load(variances) + Vector256.Load(variances + 8), -most, removed)) <= 0;
    }
}
