using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>
/// The kernel of <c>rotf</c>. It rolls down a tile: measure a row, judge the one above, repair the one above that.
/// </summary>
internal sealed unsafe class Rotf128 : ITileKernel
{
    private const int Pitch = RowRing.Pitch;
    private const int Halo = 2;

    // After a row's distances: all ones for a clean pixel.
    private const int CleanLine = 12;

    private readonly DistanceScale _scale;
    private readonly RotfSettings _settings;
    private readonly delegate*<ushort*, ushort*, ushort*, ushort*, nint, void> _excess;

    // An excess from the one to the other is too near the threshold for fixed point to decide.
    private readonly ushort _leastDoubtful, _mostDoubtful;

    public Rotf128(FrameFormat format, RotfSettings settings)
    {
        _scale = DistanceScale.ForSums(format, settings.K);
        _settings = settings;

        // Each of an excess's k pairs of distances is rounded by up to one between them.
        double threshold = settings.Threshold * _scale.PerSample, error = settings.K + 0.25;
        _leastDoubtful = ushort.CreateSaturating(Math.Ceiling(threshold - error));
        _mostDoubtful = ushort.CreateSaturating(threshold + error);
        _excess = settings.K switch
        {
            1 => &TrimmedSums128.Excess<One>,
            2 => &TrimmedSums128.Excess<Two>,
            3 => &TrimmedSums128.Excess<Three>,
            4 => &TrimmedSums128.Excess<Four>,
            5 => &TrimmedSums128.Excess<Five>,
            6 => &TrimmedSums128.Excess<Six>,
            7 => &TrimmedSums128.Excess<Seven>,
            _ => &TrimmedSums128.Excess<Eight>,
        };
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
        bool deep = input.Format.BitDepth > 13;
        for (int y = -Halo; y < tile.Height + Halo; y++)
        {
            Distances128.Advance(input, ring, y, -Halo, WindowPairs128.Reach, _scale);
            if (y >= 0)
            {
                Classify(ring, y - 1);
            }

            if (y >= 2)
            {
                SumColumns(ring, y - 2, deep, sums);
                Repair(ring, y - 2, deep, sums, result);
                Rows128.Store(result + Halo, output, tile, y - 2);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Classify(in RowRing ring, int y)
    {
        ushort* line = ring.Line(y, CleanLine) - Halo;
        nint count = ring.Columns - 1;
        _excess(ring.Line(y - 1, 0) - Halo, ring.Line(y, 0) - Halo, ring.Line(y + 1, 0) - Halo, line, count);
        Vector128<ushort> least = Vector128.Create(_leastDoubtful), most = Vector128.Create(_mostDoubtful);
        for (nint x = 0; x < count; x += Words)
        {
            Vector128<ushort> excess = Vector128.Load(line + x);
            Vector128.LessThan(excess, least).Store(line + x);
            ulong doubtful = Vector128.LessThanOrEqual(excess - least, most - least).ExtractMostSignificantBits();
            for (; doubtful != 0; doubtful &= doubtful - 1)
            {
                int at = (int)x + (int)ulong.TrailingZeroCount(doubtful);
                if (at > 0 && at < count)
                {
                    float exact = ExactWindow128.Rank(ring, at - Halo, y, _scale.Channels, _settings.K).Excess;
                    line[at] = exact > _settings.Threshold ? default : ushort.MaxValue;
                }
            }
        }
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
                int best = ExactWindow128.Rank(ring, x, y, _scale.Channels, _settings.K).Best;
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
