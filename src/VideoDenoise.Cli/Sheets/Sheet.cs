using OpenCvSharp;

namespace VideoDenoise.Cli.Sheets;

/// <summary>A grid of labelled 8-bit BGR tiles under a heading. It owns every image that it is given.</summary>
internal sealed class Sheet(int columns, string heading) : IDisposable
{
    private const int Gap = 12;
    private const int NarrowestColumn = 256;

    private readonly List<(Mat Image, string Title, string Note)> _tiles = [];

    /// <summary>An image under the grid, of <see cref="InnerWidth"/> at most.</summary>
    public (Mat Image, string Title)? Footer { get; set; }

    public int InnerWidth => Math.Min(columns, _tiles.Count) * (ColumnWidth + Gap) - Gap;

    private int ColumnWidth => Math.Max(NarrowestColumn, _tiles.Max(tile => tile.Image.Width));

    public void Add(Mat image, string title, string note) => _tiles.Add((image, title, note));

    public byte[] ToPng()
    {
        using Mat page = new(Compose(null), InnerWidth + 2 * Gap, MatType.CV_8UC3, Ink.Paper);
        Compose(page);
        return page.ImEncode(".png", [(int)ImwriteFlags.PngCompression, 6]);
    }

    public void Dispose()
    {
        _tiles.ForEach(tile => tile.Image.Dispose());
        Footer?.Image.Dispose();
    }

    // Returns the height. Without a page it only measures.
    private int Compose(Mat? page)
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

        int Place(Mat image, string title, string note, int x, int width)
        {
            using Mat? place = page?.SubMat(new Rect(x, y, image.Width, image.Height));
            if (place is not null)
            {
                image.CopyTo(place);
            }

            int underTitle = Write(title, x, y + image.Height + 2, width, Ink.Accent);
            return Write(note, x, underTitle, width, Ink.Faint) + Gap;
        }

        int Write(string text, int x, int top, int width, Scalar colour)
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
