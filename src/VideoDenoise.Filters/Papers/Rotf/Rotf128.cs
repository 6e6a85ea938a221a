using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>
/// The kernel of <c>rotf</c>. It rolls down a tile: measure a row, judge the one above, repair the one above that.
/// </summary>
internal sealed unsafe class Rotf128<TK> : ITileKernel where TK : ICount
{
    private const int Pitch = RowRing.Pitch;
    private const int Halo = 2, Reach = WindowPairs128.Reach;

    // After a row's distances: all ones for a clean pixel.
    private const int CleanLine = 12;

    // Ranking one window exactly costs about as much as ranking this many in fixed point.
    private const int ExactCost = 24;

    // Where bounds leave too many pixels open, as under grain, they are tried again only every so many rows.
    private const int RetryRows = 16;

    private readonly DistanceScale _scale;
    private readonly double _threshold;

    // An excess from the one to the other is too near the threshold for fixed point to decide.
    private readonly ushort _leastDoubtful, _mostDoubtful;

    public Rotf128(FrameFormat format, double threshold)
    {
        _scale = DistanceScale.ForSums(format, TK.Value);
        _threshold = threshold;

        // Each of an excess's k pairs of distances is rounded by up to one between them.
        double scaled = threshold * _scale.PerSample, error = TK.Value + 0.25;
        _leastDoubtful = ushort.CreateSaturating(Math.Ceiling(scaled - error));
        _mostDoubtful = ushort.CreateSaturating(scaled + error);
    }

    public int Overhang => 2 * Halo;

    private static int Words => Vector128<ushort>.Count;

    // Every loop starts at the halo's first column, where lines are aligned, and stops one past the tile's last.
    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        RowRing ring = new(scratch, tile, Halo, rows: 4, lines: (4, CleanLine + 1), spareLines: 3 + 7);
        ushort* result = ring.Spare;
        ushort* sums = result + 3 * Pitch;
        bool deep = input.Format.BitDepth > 13, ranks = false;
        for (int y = -Halo; y < tile.Height + Halo; y++)
        {
            Distances128.Load(input, ring, y, _scale);
            bool ranked = ranks;
            if (!ranked || y % RetryRows == 0)
            {
                Distances128.Measure(ring, y, -Halo, Reach, within: 1, _scale);
                ranks = y >= 0 && !TryClassifyByBounds(ring, y - 1, sums);
            }

            if (ranks)
            {
                // After rows that bounds settled, the window's upper two lack their longer distances as well.
                for (int row = ranked ? y : y - Reach; row <= y; row++)
                {
                    Distances128.Measure(ring, row, y - Reach, Reach, within: Reach, _scale);
                }

                ClassifyByRanks(ring, y - 1, sums);
            }

            if (y >= 2)
            {
                SumColumns(ring, y - 2, deep, sums);
                Repair(ring, y - 2, deep, sums, result);
                Rows128.Store(result + Halo, output, tile, y - 2);
            }
        }
    }

    // Most pixels are too like their neighbours to be impulses, and most others too unlike them to be none.
    [MethodImpl(Jit.Inline)]
    private bool TryClassifyByBounds(in RowRing ring, int y, ushort* work)
    {
        ushort* top = ring.Line(y - 1, 0) - Halo, middle = ring.Line(y, 0) - Halo, bottom = ring.Line(y + 1, 0) - Halo;
        TrimmedSums128.Bound<TK>(top, middle, bottom, work, work + Pitch, ring.Columns - 1);
        return TryClassify(ring, y, work, work + Pitch, mostDoubtful: ring.Columns / ExactCost);
    }

    [MethodImpl(Jit.Inline)]
    private void ClassifyByRanks(in RowRing ring, int y, ushort* work)
    {
        ushort* top = ring.Line(y - 1, 0) - Halo, middle = ring.Line(y, 0) - Halo, bottom = ring.Line(y + 1, 0) - Halo;
        TrimmedSums128.Excess<TK>(top, middle, bottom, work, ring.Columns - 1);
        TryClassify(ring, y, work, work, mostDoubtful: int.MaxValue);
    }

    // Given the least and the most that each excess can be. Windows that those leave in doubt are ranked exactly.
    [MethodImpl(Jit.Hot)]
    private bool TryClassify(in RowRing ring, int y, ushort* least, ushort* most, int mostDoubtful)
    {
        ushort* line = ring.Line(y, CleanLine) - Halo;
        int* places = stackalloc int[Pitch];
        int count = ring.Columns - 1, doubts = 0;
        Vector128<ushort> low = Vector128.Create(_leastDoubtful), high = Vector128.Create(_mostDoubtful);
        for (int x = 0; x < count; x += Words)
        {
            Vector128<ushort> clean = Vector128.LessThan(Vector128.Load(most + x), low);
            Vector128<ushort> doubtful = Vector128.LessThanOrEqual(Vector128.Load(least + x), high) & ~clean;
            clean.Store(line + x);
            for (ulong lanes = doubtful.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int at = x + (int)ulong.TrailingZeroCount(lanes);
                places[doubts] = at;
                doubts += at > 0 && at < count ? 1 : 0;
            }
        }

        if (doubts > mostDoubtful)
        {
            return false;
        }

        foreach (int at in new Span<int>(places, doubts))
        {
            float exact = ExactWindow128.Rank(ring, at - Halo, y, _scale.Channels, TK.Value).Excess;
            line[at] = exact > _threshold ? default : ushort.MaxValue;
        }

        return true;
    }

    // Over the clean pixels of three rows: their number, each channel's sum and, if that may wrap, the sum of its
    // eighths.
    [MethodImpl(Jit.Hot)]
    private void SumColumns(in RowRing ring, int y, bool deep, ushort* sums)
    {
        ushort* above = ring.Words(y - 1) - Halo, middle = ring.Words(y) - Halo, below = ring.Words(y + 1) - Halo;
        ushort* cleanAbove = ring.Line(y - 1, CleanLine) - Halo;
        ushort* cleanMiddle = ring.Line(y, CleanLine) - Halo;
        ushort* cleanBelow = ring.Line(y + 1, CleanLine) - Halo;
        for (nint x = 0, count = ring.Columns - 1, end = _scale.Channels * Pitch; x < count; x += Words)
        {
            Vector128<ushort> c0 = Vector128.Load(cleanAbove + x);
            Vector128<ushort> c1 = Vector128.Load(cleanMiddle + x);
            Vector128<ushort> c2 = Vector128.Load(cleanBelow + x);
            (-c0 - c1 - c2).Store(sums + x);
            for (nint at = x; at < x + end; at += Pitch)
            {
                Vector128<ushort> a = Vector128.Load(above + at) & c0;
                Vector128<ushort> m = Vector128.Load(middle + at) & c1;
                Vector128<ushort> b = Vector128.Load(below + at) & c2;
                (a + m + b).Store(sums + Pitch + at);
                if (deep)
                {
                    ((a >> 3) + (m >> 3) + (b >> 3)).Store(sums + 4 * Pitch + at);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Repair(in RowRing ring, int y, bool deep, ushort* sums, ushort* result)
    {
        ushort* samples = ring.Words(y) - Halo, cleanLine = ring.Line(y, CleanLine) - Halo;
        Vector128<ushort> surrounded = default;
        for (nint x = 0, count = ring.Columns - Halo, end = _scale.Channels * Pitch; x < count; x += Words)
        {
            Vector128<ushort> clean = Vector128.Load(cleanLine + x), neighbours = Across(sums + x);
            Vector128<float> lowerShare = Vector128<float>.One / Samples128.Lower(neighbours);
            Vector128<float> upperShare = Vector128<float>.One / Samples128.Upper(neighbours);
            surrounded |= Vector128.Equals(neighbours, default);
            for (nint at = x; at < x + end; at += Pitch)
            {
                Vector128<ushort> sum = Across(sums + Pitch + at);
                Vector128<float> lower, upper;
                if (deep)
                {
                    Vector128<ushort> eighths = Across(sums + 4 * Pitch + at);
                    sum -= eighths << 3;
                    lower = Samples128.Lower(eighths) * 8 + Samples128.Lower(sum);
                    upper = Samples128.Upper(eighths) * 8 + Samples128.Upper(sum);
                }
                else
                {
                    lower = Samples128.Lower(sum);
                    upper = Samples128.Upper(sum);
                }

                Vector128<ushort> mean = Pack.Words(Mean(lower, lowerShare), Mean(upper, upperShare));
                Vector128.ConditionalSelect(clean, Vector128.Load(samples + at), mean).Store(result + at);
            }
        }

        if (surrounded != default)
        {
            RepairSurrounded(ring, y, sums + Halo, result + Halo);
        }
    }

    // An impulse among impulses is rare, and takes the pixel with the smallest sum.
    [MethodImpl(Jit.Hot)]
    private void RepairSurrounded(in RowRing ring, int y, ushort* counts, ushort* result)
    {
        for (int x = 0; x < ring.Tile.Width; x++)
        {
            if (counts[x - 1] + counts[x] + counts[x + 1] == 0)
            {
                int best = ExactWindow128.Rank(ring, x, y, _scale.Channels, TK.Value).Best;
                for (int channel = 0; channel < _scale.Channels; channel++)
                {
                    result[x + channel * Pitch] = ring.Words(y + best / 3 - 1)[x + best % 3 - 1 + channel * Pitch];
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Across(ushort* sums) =>
        Vector128.Load(sums - 1) + Vector128.Load(sums) + Vector128.Load(sums + 1);

    // A mean of up to eight is a half exactly, or at least 1/14 from one: the extra 1/32 outweighs the share's
    // rounding.
    [MethodImpl(Jit.Inline)]
    private static Vector128<int> Mean(Vector128<float> sum, Vector128<float> share) =>
        Vector128.ConvertToInt32Native(Vector128.MultiplyAddEstimate(sum, share, Vector128.Create(0.5f + 1f / 32)));
}
