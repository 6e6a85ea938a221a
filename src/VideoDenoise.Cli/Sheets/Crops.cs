using System.Drawing;
using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Cli.Sheets;

/// <summary>Chooses the part of a frame to show.</summary>
internal static class Crops
{
    public static void Check(Point? centre, int width, int height)
    {
        if (centre is { } at && (at.X >= width || at.Y >= height))
        {
            throw new UsageException(
                $"The point {at.X},{at.Y} lies outside the {width}x{height} frame. Give --at from 0,0 to "
                    + $"{width - 1},{height - 1}.");
        }
    }

    /// <summary>
    /// As much of <paramref name="size"/> as fits, around <paramref name="centre"/> or else the most detailed part.
    /// </summary>
    public static Rectangle Choose(Canvas shades, Size size, Point? centre)
    {
        size = new(Math.Min(size.Width, shades.Width), Math.Min(size.Height, shades.Height));
        Point at = centre ?? MostDetailed(shades, size);
        return new(
            Math.Clamp(at.X - size.Width / 2, 0, shades.Width - size.Width),
            Math.Clamp(at.Y - size.Height / 2, 0, shades.Height - size.Height),
            size.Width,
            size.Height);
    }

    public static string Describe(Rectangle crop) =>
        $"{crop.Width}x{crop.Height} pixels around {crop.X + crop.Width / 2},{crop.Y + crop.Height / 2}";

    // Detail is how far a cell lies from the mean of those around it. Cells are medians, so that noise does not pass
    // for it.
    [MethodImpl(Jit.Hot)]
    private static Point MostDetailed(Canvas shades, Size size)
    {
        const int Cell = 3;
        (int columns, int rows) = (shades.Width / Cell, shades.Height / Cell);
        int[,] cells = new int[rows, columns];
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x++)
            {
                cells[y, x] = Median(Across(shades, Cell * x, Cell * y), Across(shades, Cell * x, Cell * y + 1),
                    Across(shades, Cell * x, Cell * y + 2));
            }
        }

        // Each entry is the detail of all cells above it and to its left.
        long[,] sums = new long[rows + 1, columns + 1];
        (int across, int down) = (size.Width / Cell, size.Height / Cell);
        (long Detail, Point Middle) best = (0, new(shades.Width / 2, shades.Height / 2));
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0; x < columns; x++)
            {
                int around = cells[Math.Max(y - 1, 0), x] + cells[Math.Min(y + 1, rows - 1), x]
                    + cells[y, Math.Max(x - 1, 0)] + cells[y, Math.Min(x + 1, columns - 1)];
                sums[y + 1, x + 1] = Math.Abs(4 * cells[y, x] - around) + sums[y, x + 1] + sums[y + 1, x] - sums[y, x];
                (int left, int top) = (x + 1 - across, y + 1 - down);
                long detail = left < 0 || top < 0 ? 0
                    : sums[y + 1, x + 1] - sums[top, x + 1] - sums[y + 1, left] + sums[top, left];
                best = detail > best.Detail
                    ? (detail, new(Cell * left + size.Width / 2, Cell * top + size.Height / 2))
                    : best;
            }
        }

        return best.Middle;
    }

    // The median brightness of three pixels side by side.
    [MethodImpl(Jit.Inline)]
    private static int Across(Canvas shades, int x, int y)
    {
        Span<byte> red = shades.Row(0, y)[x..], green = shades.Row(1, y)[x..], blue = shades.Row(2, y)[x..];
        return Median(red[0] + 2 * green[0] + blue[0], red[1] + 2 * green[1] + blue[1], red[2] + 2 * green[2] + blue[2]);
    }

    private static int Median(int a, int b, int c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
}
