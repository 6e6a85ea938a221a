using System.Drawing;

namespace VideoDenoise.Cli.Sheets;

/// <summary>A grid of labelled tiles under a heading.</summary>
internal sealed class Sheet(int columns, string heading)
{
    private const int Gap = 12;
    private const int NarrowestColumn = 256;

    private readonly List<(Canvas Image, string Title, string Note)> _tiles = [];

    /// <summary>An image under the grid, of <see cref="InnerWidth"/> at most.</summary>
    public (Canvas Image, string Title)? Footer { get; set; }

    public int InnerWidth => Math.Min(columns, _tiles.Count) * (ColumnWidth + Gap) - Gap;

    private int ColumnWidth => Math.Max(NarrowestColumn, _tiles.Max(tile => tile.Image.Width));

    public void Add(Canvas image, string title, string note) => _tiles.Add((image, title, note));

    public byte[] ToPng()
    {
        var page = Canvas.Filled(InnerWidth + 2 * Gap, Compose(null), Ink.Paper);
        Compose(page);
        return page.ToPng();
    }

    // Returns the height. Without a page it only measures.
    private int Compose(Canvas? page)
    {
        int y = Write(heading, Gap, Gap / 2, InnerWidth, Ink.Strong) + Gap / 2;
        foreach (var row in _tiles.Chunk(columns))
        {
            int bottom = y;
            foreach (var (column, tile) in row.Index())
            {
                int x = Gap + column * (ColumnWidth + Gap);
                bottom = Math.Max(bottom, Place(tile.Image, tile.Title, tile.Note, x, ColumnWidth));
            }

            y = bottom;
        }

        return Footer is { } footer ? Place(footer.Image, footer.Title, "", Gap, InnerWidth) : y;

        int Place(Canvas image, string title, string note, int x, int width)
        {
            page?.Paste(image, x, y);
            int underTitle = Write(title, x, y + image.Height + 2, width, Ink.Accent);
            return Write(note, x, underTitle, width, Ink.Faint) + Gap;
        }

        int Write(string text, int x, int top, int width, Color colour)
        {
            foreach (string line in Ink.Wrap(text, width))
            {
                if (page is not null)
                {
                    Ink.Write(page, line, x, top, colour);
                }

                top += Ink.LineHeight;
            }

            return top;
        }
    }
}
