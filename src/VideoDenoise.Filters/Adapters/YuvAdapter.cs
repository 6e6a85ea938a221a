namespace VideoDenoise.Filters.Adapters;

/// <summary>Runs an RGB filter on YUV frames. Pixels that it leaves alone come back bit for bit.</summary>
internal sealed class YuvAdapter : IFilter
{
    private const int StripeRows = 32;

    private readonly StripeWorkers _workers;
    private readonly IFilter _filter;
    private readonly PictureBuffer _before;
    private readonly PictureBuffer _after;
    private readonly StripeJob _toRgb;
    private readonly StripeJob _fromRgb;
    private Picture _input;
    private Picture _output;

    public YuvAdapter(FilterContext context, FilterFactory create)
    {
        FrameFormat rgb = Yuv.RgbFormat(context.Format);
        IYuvRows rows = Yuv.Rows(context.VectorBits);
        int Top(int stripe) => Math.Min(stripe * StripeRows, rgb.Height);

        _workers = context.Workers;
        _filter = create(context with { Format = rgb });
        _before = new(rgb);
        _after = new(rgb);
        _toRgb = (stripe, _) => rows.ToRgb(_input, _before.Picture, Top(stripe), Top(stripe + 1));
        _fromRgb = (stripe, _) =>
            rows.FromRgb(_after.Picture, _output, (_input, _before.Picture), Top(stripe), Top(stripe + 1));
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        (_input, _output) = (input, output);
        int stripes = (input.Format.Height + StripeRows - 1) / StripeRows;
        _workers.Run(stripes, _toRgb);
        _filter.Apply(_before.Picture, _after.Picture, []);
        _workers.Run(stripes, _fromRgb);
    }

    public void Dispose()
    {
        _filter.Dispose();
        _before.Dispose();
        _after.Dispose();
    }
}
