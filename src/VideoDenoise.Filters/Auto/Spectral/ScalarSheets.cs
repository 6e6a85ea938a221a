using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

internal sealed unsafe class ScalarSheets : ISheets
{
    private const int Cell = Sheet.Cell;

    public void Read(Sheet sheet, int y, float* row)
    {
        for (int x = 0; x < sheet.Width; x++)
        {
            row[x] = sheet.Code.Least + sheet[x, y] * sheet.Code.Step;
        }
    }

    public void Write(float* row, Sheet sheet, int y)
    {
        for (int x = 0; x < sheet.Width; x++)
        {
            sheet[x, y] = (row[x] - sheet.Code.Least) / sheet.Code.Step;
        }
    }

    public void Merge(Window window, in Tile tile, int frame)
    {
        for (int top = tile.Top; top < tile.Bottom; top += Cell)
        {
            for (int left = tile.Left; left < tile.Right; left += Cell)
            {
                MergeCell(window, tile, frame, left, top);
            }
        }
    }

    private static void MergeCell(Window window, Tile tile, int frame, int left, int top)
    {
        Sheet pilot = window.Pilots[frame], target = window.Targets[frame];
        var pixels = (
            from y in Enumerable.Range(top, Math.Min(Cell, tile.Bottom - top))
            from x in Enumerable.Range(left, Math.Min(Cell, tile.Right - left))
            select (X: x, Y: y, Sum: *tile.Sums(frame, x, y), Weight: tile.Sums(frame, x, y)[tile.Stride])).ToArray();

        float taper = Numbers.Square(window.Time.TaperOf(frame)), trust = pixels.Sum(at => at.Weight) / (Cell * Cell);
        float noise = window.Noise[frame][left / HeldFrame.Cell, top / HeldFrame.Cell];
        float misfit = pixels.Sum(at => Numbers.Square(at.Sum - at.Weight * pilot[at.X, at.Y]))
            / (noise * pixels.Sum(at => at.Weight * at.Weight) + Numbers.Square(ISheets.LeastTrust));
        float excess = Math.Clamp(misfit - window.Kind.UsualMisfit, 0, ISheets.MostMisfit);
        excess *= 1 + WindowRule.Alarm * excess;
        float belief = 1 / (1 + trust / taper * Numbers.Square(window.Kind.Doubt * excess));

        float prior = *pilot.TrustAt(left, top) * window.Kind.PilotShare * taper + ISheets.LeastTrust;
        float before = *target.TrustAt(left, top);
        foreach ((int x, int y, float sum, float weight) in pixels)
        {
            target[x, y] =
                (before * target[x, y] + prior * pilot[x, y] + belief * sum) / (before + prior + belief * weight);
        }

        *target.TrustAt(left, top) = before + prior + belief * trust;
    }
}
