namespace VideoDenoise.Filters;

/// <summary>Runs an RGB filter on YUV frames. Pixels that it leaves alone come back bit for bit.</summary>
internal sealed class YuvAdapter : IFilter
{
    private const int StripeRows = 32;

    private readonly IFilter _filter;
    private readonly PictureBuffer _before;
    private readonly PictureBuffer _after;
    private readonly LocalPass _toRgb;
    private readonly LocalPass _fromRgb;
    private Picture _input;
    private Picture _output;

    public YuvAdapter(FilterContext context, FilterFactory create)
    {
        FrameFormat rgb = Yuv.RgbFormat(context.Format);
        IYuvRows rows = Yuv.Rows(context.VectorBits);
        int stripes = (rgb.Height + StripeRows - 1) / StripeRows;
        int Top(int stripe) => Math.Min(stripe * StripeRows, rgb.Height);

        _filter = create(context with { Format = rgb });
        _before = new(rgb);
        _after = new(rgb);
        _toRgb = new(context.Workers, stripes, (stripe, _) => rows.ToRgb(_input, _before.Picture, Top(stripe), Top(stripe + 1)));
        _fromRgb = new(context.Workers, stripes, (stripe, _) => rows.FromRgb(_after.Picture, _output, (_input, _before.Picture), Top(stripe), Top(stripe + 1)));
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        (_input, _output) = (input, output);
        _toRgb.Run();
        _filter.Apply(_before.Picture, _after.Picture, []);
        _fromRgb.Run();
    }

    public void Dispose()
    {
        _filter.Dispose();
        _before.Dispose();
        _after.Dispose();
    }
}
