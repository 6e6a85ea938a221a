namespace VideoDenoise.Filters.Adapters;

/// <summary>Runs a grey filter on each of a mosaic's four colour planes.</summary>
internal sealed class BayerAdapter(FilterContext context, FilterFactory create) : PartsAdapter(Colours(context, create))
{
    private static IFilter[] Colours(FilterContext context, FilterFactory create)
    {
        FrameFormat mosaic = context.Format;
        List<IFilter> colours = [];
        for (int top = 0; top < Math.Min(2, mosaic.Height); top++)
        {
            for (int left = 0; left < Math.Min(2, mosaic.Width); left++)
            {
                int width = (mosaic.Width + 1 - left) / 2, height = (mosaic.Height + 1 - top) / 2;
                FrameFormat grey = new(width, height, Layout.Grey, mosaic.BitDepth) { SampleType = mosaic.SampleType };
                IFilter filter = create(context with { Format = grey });
                colours.Add(mosaic.BytesPerSample switch
                {
                    1 => new OneColour<byte>(filter, grey, left, top),
                    2 => new OneColour<ushort>(filter, grey, left, top),
                    _ => new OneColour<uint>(filter, grey, left, top),
                });
            }
        }

        return [.. colours];
    }

    /// <summary>Takes whole mosaics, and filters one colour of them.</summary>
    private sealed class OneColour<T>(IFilter filter, FrameFormat grey, int left, int top) : Adapter(filter)
        where T : unmanaged
    {
        private readonly ConvertedWindow _before =
            new(grey, filter.Lookahead, (mosaic, colour) => Mosaic.Extract<T>(mosaic[0].Field(top), left, colour[0]));
        private readonly PictureBuffer _after = new(grey);

        public override void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
        {
            _before.Advance(input, ahead);
            Filter.Apply(_before.Present, _after.Picture, _before.Ahead);
            Mosaic.Insert<T>(_after.Picture[0], output[0].Field(top), left);
        }

        public override void Dispose()
        {
            base.Dispose();
            _before.Dispose();
            _after.Dispose();
        }
    }
}
