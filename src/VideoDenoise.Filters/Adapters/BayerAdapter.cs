namespace VideoDenoise.Filters.Adapters;

/// <summary>Runs a grey filter on each of a mosaic's four colour planes.</summary>
internal sealed class BayerAdapter : IFilter
{
    private readonly List<(int X, int Y, IFilter Filter, PictureBuffer Before, PictureBuffer After)> _colours = [];

    public BayerAdapter(FilterContext context, FilterFactory create)
    {
        FrameFormat mosaic = context.Format;
        for (int y = 0; y < Math.Min(2, mosaic.Height); y++)
        {
            for (int x = 0; x < Math.Min(2, mosaic.Width); x++)
            {
                FrameFormat grey =
                    new((mosaic.Width + 1 - x) / 2, (mosaic.Height + 1 - y) / 2, Layout.Grey, mosaic.BitDepth);
                _colours.Add((x, y, create(context with { Format = grey }), new(grey), new(grey)));
            }
        }
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        if (input.Format.BitDepth > 8)
        {
            Apply<ushort>(input[0], output[0]);
        }
        else
        {
            Apply<byte>(input[0], output[0]);
        }
    }

    public void Dispose()
    {
        foreach (var colour in _colours)
        {
            colour.Filter.Dispose();
            colour.Before.Dispose();
            colour.After.Dispose();
        }
    }

    private void Apply<T>(Plane input, Plane output) where T : unmanaged
    {
        foreach (var (x, y, filter, before, after) in _colours)
        {
            Mosaic.Extract<T>(input.Field(y), x, before.Picture[0]);
            filter.Apply(before.Picture, after.Picture, []);
            Mosaic.Insert<T>(after.Picture[0], output.Field(y), x);
        }
    }
}
