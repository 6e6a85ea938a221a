using System.Drawing;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Finds the samples of one frame that hold no measurement: NaN, named fillers, and flat areas of the frame's greatest
/// or least value, such as saturation or the border of a registered frame.
/// </summary>
internal sealed unsafe class FillerFinder(Workspace space)
{
    // A flat area has runs of the first length, along rows or down a side of the frame, and they add up to the second.
    private const int LeastRun = 12, LeastArea = 64;

    // Among this many samples past each end of such runs, under this share have their value. Otherwise the runs are
    // chance, as they are in noise that is cut off and between sparse photons.
    private const int Flank = 4;
    private const float MostChance = 0.2f;

    private const byte Valid = 0, Passing = 1, Standing = 2;

    private readonly FrameFormat _format = space.Format;
    private readonly float[] _named = [.. space.InvalidValues.Select(value => (float)value)];
    private readonly float[] _row = new float[space.Format.Width];
    private readonly (float Least, float Most)[] _ranges = new (float, float)[space.Format.Height];
    private readonly Picture _marks = space.NewPicture();
    private readonly Stack<Mask.Run> _seeds = [];
    private Mask? _noiseless;
    private bool _found;

    private int Planes => Mask.PlanesOfARun(_format);

    /// <summary>The noiseless areas that it was last told of, and the kept regions.</summary>
    public Mask Stands { get; private set; } = Mask.Empty;

    /// <summary>All that is invalid in a picture. That is <see cref="Stands"/> itself, if there is no more.</summary>
    public Mask Find(Picture picture, Mask noiseless)
    {
        if (noiseless != _noiseless)
        {
            Mark(Stands.Runs, Valid);
            Mark((_noiseless = noiseless).Runs, Standing);
            foreach (Rectangle region in space.Kept)
            {
                Mark(Mask.RunsOf(region).ToArray(), Standing);
            }

            Stands = space.Kept.Count == 0 ? noiseless : new(RunsOf([Standing]), _format);
        }

        _found = false;
        bool hasMarkers = _named.Length > 0 || !_format.FitsUInt16;
        for (int plane = hasMarkers ? _format.ColourPlanes - 1 : 0; plane >= 0; plane--)
        {
            space.Workers.Run(picture[plane].Height, 128, (self: this, picture, plane),
                static (job, rows) => job.self.Scan(job.picture, job.plane, rows));
        }

        (float least, float most) = (float.MaxValue, float.MinValue);
        foreach ((float Least, float Most) range in _ranges)
        {
            (least, most) = (float.MinNative(least, range.Least), float.MaxNative(most, range.Most));
        }

        MarkFlat(picture, least);
        MarkFlat(picture, most);
        if (!_found)
        {
            return Stands;
        }

        Mask mask = new(RunsOf([Passing, Standing]), _format, RunsOf([Passing]), Stands);
        Mark(mask.Passing, Valid);
        return mask;
    }

    /// <summary>By their bits, which is quick. Zero has two forms.</summary>
    private static int CountOf(ReadOnlySpan<float> row, float value)
    {
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(row);
        return value == 0 ? bits.Count(0) + bits.Count(int.MinValue) : bits.Count(BitConverter.SingleToInt32Bits(value));
    }

    private Span<byte> Marks(int plane, int y) => _marks.RowBytes(plane - plane % Planes, y)[.._marks[plane].Width];

    private void Mark(ReadOnlySpan<Mask.Run> runs, byte mark)
    {
        foreach (Mask.Run run in runs)
        {
            Marks(run.Plane, run.Y)[run.Start..run.End].Fill(mark);
        }
    }

    /// <summary>Marks the samples that say that they are missing, and notes the range of each row's others.</summary>
    [MethodImpl(Jit.Hot)]
    private void Scan(in Picture picture, int plane, Stripe rows)
    {
        Span<float> row = new(rows.Scratch.Take<float>(picture[plane].Width), picture[plane].Width);
        foreach (int y in rows)
        {
            if (_named.Length == 0 && _format.FitsUInt16)
            {
                _ranges[y] = _format.BytesPerSample == 1
                    ? Numbers.RangeOf<byte>(picture[plane].Row<byte>(y))
                    : Numbers.RangeOf<ushort>(picture[plane].Row<ushort>(y));
                continue;
            }

            SampleRows.Read(picture, plane, y, row);
            (float least, float most) = _ranges[y] = Numbers.RangeOf<float>(row);
            if (_named.Length == 0 && space.Units.Holds(least) && space.Units.Holds(most))
            {
                continue;
            }

            Span<byte> marks = Marks(plane, y);
            (least, most) = (float.MaxValue, float.MinValue);
            for (int x = 0; x < row.Length; x++)
            {
                if (space.Units.Holds(row[x]) && !_named.AsSpan().Contains(row[x]))
                {
                    (least, most) = (float.MinNative(least, row[x]), float.MaxNative(most, row[x]));
                }
                else if (marks[x] == Valid)
                {
                    (marks[x], _found) = (Passing, true);
                }
            }

            _ranges[y] = (least, most);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MarkFlat(in Picture picture, float value)
    {
        const int Step = LeastRun / 2, Enough = 64;
        (int area, int beside, int same, int left, int right) = (0, 0, 0, 0, 0);
        _seeds.Clear();
        for (int y = 0, last = _row.Length - 1; y < _format.Height && same <= Enough + MostChance * beside; y++)
        {
            if (_ranges[y].Least != value && _ranges[y].Most != value)
            {
                left = right = 0;
                continue;
            }

            SampleRows.Read(picture, 0, y, _row);
            Span<byte> marks = Marks(0, y);
            (left, right) = (_row[0] == value ? left + 1 : 0, _row[last] == value ? right + 1 : 0);
            if (Math.Max(left, right) < LeastRun && CountOf(_row, value) < LeastRun)
            {
                continue;
            }

            for (int x = 0; x <= last; x = x == last ? x + 1 : Math.Min(x + Step, last))
            {
                bool isSide = (x == 0 && left >= LeastRun) || (x == last && right >= LeastRun);
                if ((isSide || (x + Step <= last && _row[x] == value & _row[x + Step / 2] == value & _row[x + Step] == value))
                    && marks[x] == Valid && RunAt(picture, x, y) is var run && (isSide || run.End - run.Start >= LeastRun))
                {
                    _seeds.Push(run);
                    (x, area) = (run.End - 1, area + run.End - run.Start);

                    // The sample right beside a run differs by definition.
                    for (int i = 0; i < 2 * Flank; i++)
                    {
                        int at = i < Flank ? run.Start - 2 - i : run.End + 1 + i - Flank;
                        (beside, same) = (uint)at > last ? (beside, same) : (beside + 1, same + (_row[at] == value ? 1 : 0));
                    }
                }
            }
        }

        while (area >= LeastArea && same <= MostChance * beside && _seeds.TryPop(out Mask.Run run))
        {
            Flood(picture, run);
        }
    }

    /// <summary>Marks a run, and makes seeds of those of its value that touch it.</summary>
    private void Flood(in Picture picture, Mask.Run run)
    {
        Span<byte> own = Marks(0, run.Y)[run.Start..run.End];
        if (!own.Contains(Valid))
        {
            return;
        }

        own.Replace(Valid, Passing);
        _found = true;
        for (int y = Math.Abs(run.Y - 1); y <= run.Y + 1 && y < _format.Height; y += 2)
        {
            for (int x = run.Start; x < run.End && Marks(0, y)[x..run.End].IndexOf(Valid) is >= 0 and var skipped; x++)
            {
                if (AreSame(picture, (run.Start, run.Y), (x += skipped, y)))
                {
                    _seeds.Push(RunAt(picture, x, y));
                    x = _seeds.Peek().End;
                }
            }
        }
    }

    private Mask.Run RunAt(in Picture picture, int x, int y)
    {
        (int size, int start, int end) = (_format.BytesPerSample, x, _format.Width);
        while (start > 0 && AreSame(picture, (x, y), (start - 1, y)))
        {
            start--;
        }

        for (int plane = 0; plane < Planes; plane++)
        {
            Span<byte> rest = picture.RowBytes(plane, y)[(x * size)..];
            end = Math.Min(end, x + 1 + rest.CommonPrefixLength(rest[size..]) / size);
        }

        return new(0, y, start, end, y);
    }

    private bool AreSame(in Picture picture, (int X, int Y) a, (int X, int Y) b)
    {
        for (int plane = 0, size = _format.BytesPerSample; plane < Planes; plane++)
        {
            if (!picture.RowBytes(plane, a.Y).Slice(a.X * size, size).SequenceEqual(picture.RowBytes(plane, b.Y).Slice(b.X * size, size)))
            {
                return false;
            }
        }

        return true;
    }

    private Mask.Run[] RunsOf(ReadOnlySpan<byte> kinds)
    {
        List<Mask.Run> runs = [];
        for (int plane = 0; plane < _format.ColourPlanes; plane += Planes)
        {
            for (int y = 0; y < _marks[plane].Height; y++)
            {
                Span<byte> marks = Marks(plane, y);
                for (int x = 0; marks[x..].IndexOfAny(kinds) is >= 0 and var skipped;)
                {
                    int start = x + skipped, length = marks[start..].IndexOfAnyExcept(kinds);
                    runs.Add(new(plane, y, start, x = length < 0 ? marks.Length : start + length, y));
                }
            }
        }

        return [.. runs];
    }
}
