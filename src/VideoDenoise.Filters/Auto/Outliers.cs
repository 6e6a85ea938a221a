using System.Drawing;
using System.Numerics;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Finds the few pixels that leap far above the noise among calm ones, as at a spark or a cosmic ray's hit. They need no
/// cleaning, and in the past they would make the average start again all around them. One that lasts is no outlier.
/// </summary>
internal sealed unsafe class Outliers(Workspace space)
{
    // In deviations of one frame's noise: an outlier's least rise, and the most that a calm pixel changes.
    private const float Height = 16, Calm = 6;

    // The calm pixels lie this far from the highest. A few of them may be another outlier's.
    private const int Reach = 4, MostRestless = 4;

    private readonly List<Rectangle> _found = [];

    /// <summary>The mask of <paramref name="now"/>, with its outliers as samples that pass.</summary>
    public Mask Add(AnalysedFrame now, AnalysedFrame last, NoiseProfile noise)
    {
        _found.Clear();
        space.Workers.Run(now.Pyramid[2].Height, 64, (self: this, now, last, noise), static (job, rows) => job.self.Find(job.now, job.last, job.noise, rows));
        return _found.Count == 0 ? now.Mask : now.Mask.WithPassing(_found.Distinct(), space.Format);
    }

    // In footage that has next to no noise, a change of a few levels is no leap.
    private static float Deviation(float power, NoiseProfile noise) => MathF.Sqrt(MathF.Max(power * noise.Tails, 1));

    /// <summary>The cells that have risen far more than those two cells away have changed.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<int> RiseAlone(float* now, float* last, nint stride, Vector<float> least)
    {
        Vector<float> Change(nint at) => Vector.Load(now + at) - Vector.Load(last + at);
        Vector<float> Least(nint step) => Vector.MinNative(Vector.Abs(Change(-step)), Vector.Abs(Change(step)));
        return Vector.GreaterThan(Change(0), least + (Least(2) + Least(2 * stride)) * 2);
    }

    /// <summary>The outlier that a cell holds a part of, with a margin for its fainter edge.</summary>
    [MethodImpl(Jit.Hot)]
    private static Rectangle? Around(ReadOnlySurface now, ReadOnlySurface last, Point cell, NoiseProfile noise)
    {
        float Change(int x, int y) => now[y][x] - last[y][x];
        Point peak = cell;
        for (int i = 1; i < Tile.Cell * Tile.Cell; i++)
        {
            Point at = new(Math.Min(cell.X + i % Tile.Cell, now.Width - 1), Math.Min(cell.Y + i / Tile.Cell, now.Height - 1));
            peak = Change(at.X, at.Y) > Change(peak.X, peak.Y) ? at : peak;
        }

        float deviation = Deviation(MathF.Max(noise.Power, noise.Curve.At(last[peak.Y][peak.X])), noise);
        if (Change(peak.X, peak.Y) < Height * deviation)
        {
            return null;
        }

        (Rectangle box, int restless) = (new(peak, new(1, 1)), 0);
        for (int y = Math.Max(peak.Y - Reach, 0); y <= Math.Min(peak.Y + Reach, now.Height - 1); y++)
        {
            for (int x = Math.Max(peak.X - Reach, 0); x <= Math.Min(peak.X + Reach, now.Width - 1); x++)
            {
                float change = Change(x, y) / deviation;
                if (change > Calm && Math.Max(Math.Abs(x - peak.X), Math.Abs(y - peak.Y)) < Reach)
                {
                    box = Rectangle.Union(box, new(x, y, 1, 1));
                }
                else if (MathF.Abs(change) > Calm && ++restless > MostRestless)
                {
                    return null;
                }
            }
        }

        return Rectangle.Intersect(Rectangle.Inflate(box, 1, 1), new(0, 0, now.Width, now.Height));
    }

    [MethodImpl(Jit.Hot)]
    private void Find(AnalysedFrame now, AnalysedFrame last, NoiseProfile noise, Stripe rows)
    {
        ReadOnlySurface cells = now.Pyramid[2], lastCells = last.Pyramid[2];
        Vector<float> least = new(Height * Deviation(noise.Power, noise) / (Tile.Cell * Tile.Cell));
        foreach (int row in rows)
        {
            for (int first = 0; first < cells.Width; first += Vector<float>.Count)
            {
                Vector<int> alone = RiseAlone(cells[row] + first, lastCells[row] + first, cells.Stride, least);
                for (int lane = 0; alone != Vector<int>.Zero && lane < Math.Min(Vector<float>.Count, cells.Width - first); lane++)
                {
                    if (alone[lane] != 0
                        && Around(now.Channels[0], last.Channels[0], new(Tile.Cell * (first + lane), Tile.Cell * row), noise) is { } box
                        && !last.Mask.PassesIn(box.X + box.Width / 2, box.Y + box.Height / 2, side: 1))
                    {
                        lock (_found)
                        {
                            _found.Add(box);
                        }
                    }
                }
            }
        }
    }
}
