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
    private readonly int _k;
    private readonly ushort _threshold;
    private readonly delegate*<ushort*, ushort*, ushort*, ushort*, nint, ushort, void> _judge;

    public Rotf128(FrameFormat format, RotfSettings settings)
    {
        _scale = DistanceScale.ForSums(format, settings.K);
        _threshold = (ushort)Math.Min(settings.Threshold * _scale.PerSample, ushort.MaxValue);
        _k = settings.K;
        _judge = settings.K switch
        {
            1 => &Verdicts128.Judge<One>,
            2 => &Verdicts128.Judge<Two>,
            3 => &Verdicts128.Judge<Three>,
            4 => &Verdicts128.Judge<Four>,
            5 => &Verdicts128.Judge<Five>,
            6 => &Verdicts128.Judge<Six>,
            7 => &Verdicts128.Judge<Seven>,
            _ => &Verdicts128.Judge<Eight>,
        };
    }

    public int Overhang => 2 * Halo;

    private static int Words => Vector128<ushort>.Count;

    // Every loop starts at the halo's first column, where lines are aligned, and stops one past the tile's last.
    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        RowRing ring = new(scratch, tile, Halo, rows: 4, lines: (4, CleanLine + 1), spareLines: 3 + 7);
        ushort* result = ring.Spare, sums = result + 3 * Pitch;
        bool deep = input.Format.BitDepth > 13;
        for (int y = -Halo; y < tile.Height + Halo; y++)
        {
            Distances128.Advance(input, ring, y, -Halo, WindowPairs128.Reach, _scale);
            if (y >= 0)
            {
                _judge(ring.Line(y - 2, 0) - Halo, ring.Line(y - 1, 0) - Halo, ring.Line(y, 0) - Halo,
                    ring.Line(y - 1, CleanLine) - Halo, ring.Columns - 1, _threshold);
            }

            if (y >= 2)
            {
                SumColumns(ring, y - 2, deep, sums);
                Repair(ring, y - 2, deep, sums, result);
                Rows128.Store(result + Halo, output, tile, y - 2);
            }
        }
    }

    // Over the clean pixels of three rows: their number, each channel's sum and, if that may wrap, the sum of its
    // eighths.
    [MethodImpl(Jit.Hot)]
    private void SumColumns(in RowRing ring, int y, bool deep, ushort* sums)
    {
        ushort* above = ring.Words(y - 1) - Halo, middle = ring.Words(y) - Halo, below = ring.Words(y + 1) - Halo;
        ushort* cleanAbove = ring.Line(y - 1, CleanLine) - Halo, cleanMiddle = ring.Line(y, CleanLine) - Halo,
            cleanBelow = ring.Line(y + 1, CleanLine) - Halo;
        for (nint x = 0, count = ring.Columns - 1, end = _scale.Channels * Pitch; x < count; x += Words)
        {
            Vector128<ushort> c0 = Vector128.Load(cleanAbove + x), c1 = Vector128.Load(cleanMiddle + x),
                c2 = Vector128.Load(cleanBelow + x);
            (-c0 - c1 - c2).Store(sums + x);
            for (nint at = x; at < x + end; at += Pitch)
            {
                Vector128<ushort> a = Vector128.Load(above + at) & c0, m = Vector128.Load(middle + at) & c1,
                    b = Vector128.Load(below + at) & c2;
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
        ushort* samples = ring.Words(y) - Halo, verdicts = ring.Line(y, CleanLine) - Halo;
        Vector128<ushort> lonely = default;
        for (nint x = 0, count = ring.Columns - Halo, end = _scale.Channels * Pitch; x < count; x += Words)
        {
            Vector128<ushort> clean = Vector128.Load(verdicts + x), neighbours = Across(sums + x);
            Vector128<float> lowerShare = Vector128<float>.One / Samples128.Lower(neighbours),
                upperShare = Vector128<float>.One / Samples128.Upper(neighbours);
            lonely |= Vector128.Equals(neighbours, default);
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

                Vector128.ConditionalSelect(clean, Vector128.Load(samples + at),
                    Pack.Words(Mean(lower, lowerShare), Mean(upper, upperShare))).Store(result + at);
            }
        }

        if (lonely != default)
        {
            RepairLonely(ring, y, sums + Halo, result + Halo);
        }
    }

    // An impulse among impulses is rare, and takes the pixel with the smallest sum.
    [MethodImpl(Jit.Hot)]
    private void RepairLonely(in RowRing ring, int y, ushort* counts, ushort* result)
    {
        for (int x = 0; x < ring.Tile.Width; x++)
        {
            if (counts[x - 1] + counts[x] + counts[x + 1] == 0)
            {
                int best = Verdicts128.FindBest(ring, x, y, _k);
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
