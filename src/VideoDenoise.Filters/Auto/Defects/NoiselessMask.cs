using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Areas that have no noise. They are covered with the mirror image of their surroundings, so that they take no part in
/// measuring or averaging, and are put back afterwards. A mask never changes, so it may be kept with its frame.
/// </summary>
internal sealed unsafe class NoiselessMask(NoiselessMask.Run[] runs)
{
    public static NoiselessMask Empty { get; } = new([]);

    /// <summary>By plane, row and column.</summary>
    public ReadOnlySpan<Run> Runs => runs;

    public void Cover(Surface surface, int channel, FrameFormat format)
    {
        int plane = channel - channel % PlanesOfARun(format);
        for (int i = 0; i < runs.Length; i++)
        {
            Run run = runs[i];
            if (run.Plane == plane && run.Source == run.Y)
            {
                bool more = i + 1 < runs.Length && runs[i + 1].Y == run.Y && runs[i + 1].Plane == plane;
                Gap.Fill(new(surface[run.Y], more ? runs[i + 1].Start : surface.Width), run.Start, run.End,
                    repeatsEdge: format.Layout != Layout.Bayer);
                surface.Mirror(run.Y, run.Y + 1);
            }
        }

        // Whole rows come last, since they mirror rows that may have runs of their own.
        foreach (Run run in runs)
        {
            if (run.Plane == plane && run.Source != run.Y)
            {
                surface.SetRow(run.Y, surface[run.Source]);
                surface.Mirror(run.Y, run.Y + 1);
            }
        }
    }

    /// <summary>Repeats the samples beside it a little way in. An interpolation errs less by those than by a mirror image.</summary>
    public void RepeatEdges(Surface surface, int channel, FrameFormat format)
    {
        const int Reach = 3;
        int plane = channel - channel % PlanesOfARun(format), width = format.PlaneWidth(plane);
        foreach (Run run in runs)
        {
            if (run.Plane == plane && run.Source == run.Y)
            {
                int reach = Math.Min(Reach, (run.End - run.Start) / 2);
                new Span<float>(surface[run.Y] + run.Start, run.Start > 0 ? reach : 0).Fill(surface[run.Start - 1, run.Y]);
                new Span<float>(surface[run.Y] + run.End - reach, run.End < width ? reach : 0).Fill(surface[run.End, run.Y]);
            }
            else if (run.Plane == plane && Math.Abs(run.Source - run.Y) <= 2 * Reach)
            {
                surface.SetRow(run.Y, surface[(run.Y + run.Source) / 2]);
            }
        }
    }

    public void Restore(in Picture input, in Picture output)
    {
        foreach (Run run in runs)
        {
            for (int plane = run.Plane; plane < run.Plane + PlanesOfARun(input.Format); plane++)
            {
                run.Bytes(input, plane).CopyTo(run.Bytes(output, plane));
            }
        }
    }

    /// <summary>Red, green and blue are mixed, so they are masked as one.</summary>
    public static int PlanesOfARun(FrameFormat format) => format.Layout == Layout.Rgb ? 3 : 1;

    /// <summary>A part of a row. A whole row is covered with row <paramref name="Source"/>.</summary>
    internal readonly record struct Run(int Plane, int Y, int Start, int End, int Source)
    {
        public Span<byte> Bytes(in Picture picture, int plane) =>
            picture.RowBytes(plane, Y)[(Start * picture.Format.BytesPerSample)..(End * picture.Format.BytesPerSample)];
    }
}
