namespace VideoDenoise.Filters.Windows;

/// <summary>A rectangle of a frame that one worker fills.</summary>
internal readonly record struct Tile(int X, int Y, int Width, int Height)
{
    /// <summary>The width at which a kernel's rows stay in cache.</summary>
    public const int MaxWidth = 256;

    // The words in the widest vector.
    private const int VectorWords = 32;

    // The blocks of fms must not straddle tiles.
    private const int HeightStep = 16;

    /// <summary>
    /// Covers a frame with tiles of about equal size: lower than allowed if threads would go idle otherwise. A tile's
    /// width and <paramref name="overhang"/> more columns fill whole vectors. Heights are multiples of 16.
    /// </summary>
    public static Tile[] Cover(FilterContext context, int maxWidth = MaxWidth, int maxHeight = 272, int overhang = 0)
    {
        int frameWidth = context.Format.Width, frameHeight = context.Format.Height;
        int fewestTiles = context.Workers.Threads == 1 ? 1 : 2 * context.Workers.Threads;
        int across = Parts(frameWidth, maxWidth);
        int down = Math.Max(Parts(frameHeight, maxHeight), Parts(fewestTiles, across));
        int vectors = Parts(Parts(frameWidth, across) + overhang, VectorWords);
        int width = Math.Min(vectors * VectorWords - overhang, maxWidth);
        int height = HeightStep * Parts(frameHeight, down * HeightStep);
        List<Tile> tiles = [];
        for (int y = 0; y < frameHeight; y += height)
        {
            for (int x = 0; x < frameWidth; x += width)
            {
                tiles.Add(new(x, y, Math.Min(width, frameWidth - x), Math.Min(height, frameHeight - y)));
            }
        }

        return [.. tiles];
    }

    private static int Parts(int whole, int part) => (whole - 1) / part + 1;
}
