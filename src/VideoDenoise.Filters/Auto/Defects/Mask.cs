using System.Drawing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// A frame's invalid samples. They take no part in any measure or average, and are put back afterwards. Those that
/// stand, as a bar does, are covered with the mirror image of their surroundings. Those that pass, as a flash's
/// saturation does, take the prediction, so the past outlasts them. A mask never changes.
/// </summary>
internal sealed unsafe class Mask
{
    private readonly Run[] _runs, _passing, _nearerDown;
    private readonly FrameFormat _format;

    /// <summary>All of <paramref name="runs"/> stand, unless it is told which pass.</summary>
    public Mask(Run[] runs, FrameFormat format, Run[]? passing = null, Mask? standing = null)
    {
        (_runs, _format, _passing, Standing) = (runs, format, passing ?? [], standing ?? this);
        for (int first = 0, end; first < runs.Length; first = end)
        {
            int plane = runs[first].Plane;
            end = Array.FindLastIndex(runs, run => run.Plane == plane) + 1;
            ChooseSources(runs.AsSpan(first..end), format.PlaneWidth(plane), format.PlaneHeight(plane));
        }

        _nearerDown = passing is null ? [.. runs.GroupBy(run => run.Plane).SelectMany(plane => FindNearerDown([.. plane], format))] : [];
    }

    public static Mask Empty { get; } = new([], new(1, 1, Layout.Grey));

    /// <summary>By plane, row and column.</summary>
    public ReadOnlySpan<Run> Runs => _runs;

    public ReadOnlySpan<Run> Passing => _passing;

    public Mask Standing { get; }

    public static IEnumerable<Run> RunsOf(Rectangle box) =>
        Enumerable.Range(box.Top, box.Height).Select(y => new Run(0, y, box.Left, box.Right, y));

    /// <summary>The same with further samples of the brightness that pass.</summary>
    public Mask WithPassing(IEnumerable<Rectangle> boxes, FrameFormat format)
    {
        Run[] more = [.. boxes.SelectMany(RunsOf)];
        Run[] With(Run[] runs) => [.. runs.Concat(more).OrderBy(run => (run.Plane, run.Y, run.Start, run.End))];
        return new(With(_runs), format, With(_passing), Standing);
    }

    /// <summary>Whether any sample that passes lies in the brightness's square from this corner.</summary>
    public bool PassesIn(int x, int y, int side = Block.Size)
    {
        int first = 0;
        for (int end = _passing.Length; first < end;)
        {
            int middle = (first + end) / 2;
            (first, end) = _passing[middle].Plane == 0 && _passing[middle].Y < y ? (middle + 1, end) : (first, middle);
        }

        for (; first < _passing.Length && _passing[first] is { Plane: 0 } run && run.Y < y + side; first++)
        {
            if (run.Start < x + side && run.End > x)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Copies a guess over a channel's samples that pass, within the range that their row has. Nothing corrects a guess while
    /// its samples stay invalid, so it could grow without end.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void FillPassing(Surface frame, ReadOnlySurface guess, int channel)
    {
        (int row, (float Least, float Most) range) = (-1, default);
        foreach (Run run in _passing)
        {
            if (InChannel(run, channel, frame) is { } own)
            {
                (row, range) = (own.Y, own.Y == row ? range : Numbers.RangeOf<float>(new(frame[own.Y], frame.Width)));
                for (int x = own.Start; x < own.End; x++)
                {
                    frame[x, row] = float.ClampNative(guess[row][x], range.Least, range.Most);
                }

                frame.Mirror(own.Y, own.Y + 1);
            }
        }
    }

    /// <summary>A run's place in a channel, which may be smaller than its plane. Null if it is another plane's.</summary>
    public Run? InChannel(Run run, int channel, ReadOnlySurface samples)
    {
        (long width, long height) = (_format.PlaneWidth(run.Plane), _format.PlaneHeight(run.Plane));
        return run.Plane != (_format.Layout == Layout.Yuv ? channel : 0) ? null : run with
        {
            Y = (int)(run.Y * (long)samples.Height / height),
            Start = (int)(run.Start * (long)samples.Width / width),
            End = (int)((run.End - 1L) * samples.Width / width) + 1,
        };
    }

    public void Cover(Surface surface, int channel)
    {
        int plane = channel - channel % PlanesOfARun(_format);
        for (int i = 0; i < _runs.Length; i++)
        {
            Run run = _runs[i];
            if (run.Plane == plane && run.Source == run.Y && run.End - run.Start < surface.Width)
            {
                bool more = i + 1 < _runs.Length && _runs[i + 1].Y == run.Y && _runs[i + 1].Plane == plane;
                Gap.Fill(new(surface[run.Y], more ? _runs[i + 1].Start : surface.Width), run.Start, run.End,
                    repeatsEdge: _format.Layout != Layout.Bayer);
                surface.Mirror(run.Y, run.Y + 1);
            }
        }

        foreach (Run sample in _nearerDown)
        {
            if (sample.Plane == plane)
            {
                surface[sample.Start, sample.Y] = surface[sample.Start, sample.Source];
                surface.MirrorSample(sample.Start, sample.Y);
            }
        }

        // Whole rows come last, since they mirror rows that may have runs of their own.
        foreach (Run run in _runs)
        {
            if (run.Plane == plane && run.Source != run.Y)
            {
                surface.SetRow(run.Y, surface[run.Source]);
                surface.Mirror(run.Y, run.Y + 1);
            }
        }
    }

    public void Restore(in Picture input, in Picture output)
    {
        foreach (Run run in _runs)
        {
            for (int plane = run.Plane; plane < run.Plane + PlanesOfARun(input.Format); plane++)
            {
                run.Bytes(input, plane).CopyTo(run.Bytes(output, plane));
            }
        }
    }

    /// <summary>Red, green and blue are mixed, so they are masked as one.</summary>
    public static int PlanesOfARun(FrameFormat format) => format.Layout == Layout.Rgb ? 3 : 1;

    /// <summary>Points each band of whole rows at the mirror image of the rows above it, or else of those below.</summary>
    private static void ChooseSources(Span<Run> runs, int width, int height)
    {
        for (int i = 0, liveFrom = 0; i < runs.Length; i++)
        {
            if (runs[i].End - runs[i].Start < width)
            {
                continue;
            }

            int top = runs[i].Y, count = 1, next;
            for (next = i + 1; next < runs.Length
                && (runs[next].Y == top + count || runs[next].End - runs[next].Start < width); next++)
            {
                count += runs[next].Y == top + count && runs[next].End - runs[next].Start == width ? 1 : 0;
            }

            int bottom = top + count, liveTo = next < runs.Length ? runs[next].Y : height;
            for (int y = top; y < bottom && count < height; y++)
            {
                bool above = bottom == height || (top > 0 && 2 * (y - top) < count);
                runs[i + y - top] = runs[i + y - top] with
                {
                    Source = above
                        ? top - 1 - Plane.Mirror(y - top + 1, top - liveFrom)
                        : bottom + Plane.Mirror(bottom - y, liveTo - bottom),
                };
            }

            liveFrom = bottom;
            i += count - 1;
        }
    }

    /// <summary>The samples just under a flat stretch of the outline, each with the row of its mirror image.</summary>
    private static IEnumerable<Run> FindNearerDown(Run[] runs, FrameFormat format)
    {
        (int width, int height) = (format.PlaneWidth(runs[0].Plane), format.PlaneHeight(runs[0].Plane));
        bool[] isMasked = new bool[width * height];
        Array.ForEach(runs, run => Array.Fill(isMasked, true, run.Y * width + run.Start, run.End - run.Start));
        foreach (Run run in runs.Where(run => run.Source == run.Y))
        {
            for (int x = run.Start; x < run.End; x++)
            {
                bool Shows(int y) => (uint)y < height && !isMasked[y * width + x];
                int across = Math.Min(run.Start > 0 ? x - run.Start : width, run.End < width ? run.End - 1 - x : width);
                for (int i = 0; i < 2 * Math.Min(across, Block.Size); i++)
                {
                    (int sign, int down) = (i % 2 * 2 - 1, i / 2 + 1);
                    int source = run.Y + sign * (format.Layout == Layout.Bayer ? 2 * down : 2 * down - 1);
                    if (Shows(run.Y + sign * down) && Shows(source))
                    {
                        yield return run with { Start = x, End = x + 1, Source = source };
                        break;
                    }
                }
            }
        }
    }

    /// <summary>A part of a row. A whole row is covered with row <paramref name="Source"/>.</summary>
    internal readonly record struct Run(int Plane, int Y, int Start, int End, int Source)
    {
        public Span<byte> Bytes(in Picture picture, int plane) =>
            picture.RowBytes(plane, Y)[(Start * picture.Format.BytesPerSample)..(End * picture.Format.BytesPerSample)];
    }
}
