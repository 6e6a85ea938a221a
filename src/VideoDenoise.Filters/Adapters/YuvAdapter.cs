namespace VideoDenoise.Filters.Adapters;

/// <summary>Runs an RGB filter on YUV frames. Pixels that it leaves alone come back bit for bit.</summary>
internal sealed class YuvAdapter : Adapter
{
    private const int StripeRows = 32;

    private readonly StripeWorkers _workers;
    private readonly int _stripes;
    private readonly ConvertedWindow _before;
    private readonly PictureBuffer _after;
    private readonly StripeJob _toRgb;
    private readonly StripeJob _fromRgb;

    // What the pass that is running reads and fills.
    private Picture _source;
    private Picture _target;

    public YuvAdapter(FilterContext context, FilterFactory create)
        : base(create(context with { Format = Yuv.RgbFormat(context.Format) }))
    {
        FrameFormat rgb = Yuv.RgbFormat(context.Format);
        IYuvRows rows = Yuv.Rows(context.VectorBits);
        int Top(int stripe) => Math.Min(stripe * StripeRows, rgb.Height);

        _workers = context.Workers;
        _stripes = (rgb.Height + StripeRows - 1) / StripeRows;
        _after = new(rgb);
        _toRgb = (stripe, _) => rows.ToRgb(_source, _target, Top(stripe), Top(stripe + 1));
        _before = new(rgb, Lookahead, (yuv, converted) => Run(_toRgb, yuv, converted));
        _fromRgb = (stripe, _) =>
            rows.FromRgb(_after.Picture, _target, (_source, _before.Present), Top(stripe), Top(stripe + 1));
    }

    public override void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        _before.Advance(input, ahead);
        Filter.Apply(_before.Present, _after.Picture, _before.Ahead);
        Run(_fromRgb, input, output);
    }

    public override void Dispose()
    {
        base.Dispose();
        _before.Dispose();
        _after.Dispose();
    }

    private void Run(StripeJob pass, Picture source, Picture target)
    {
        _source = source;
        _target = target;
        _workers.Run(_stripes, pass);
    }
}
