namespace VideoDenoise.Filters.Adapters;

/// <summary>Runs an RGB filter on YUV frames. Pixels that it leaves alone come back bit for bit.</summary>
internal sealed class YuvAdapter : Adapter
{
    // Work is cut between whole bands, so that no two threads share a row of chroma.
    private const int BandRows = 32;

    private readonly StripeWorkers _workers;
    private readonly IYuvRows _rows;
    private readonly int _height;
    private readonly ConvertedWindow _before;
    private readonly PictureBuffer _after;

    public YuvAdapter(FilterContext context, FilterFactory create)
        : base(create(context with { Format = Yuv.RgbFormat(context.Format) }))
    {
        FrameFormat rgb = Yuv.RgbFormat(context.Format);
        _workers = context.Workers;
        _rows = Yuv.Rows(context.VectorBits);
        _height = rgb.Height;
        _before = new(rgb, Lookahead, ToRgb);
        _after = new(rgb);
    }

    private int Bands => (_height + BandRows - 1) / BandRows;

    public override void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        _before.Advance(input, ahead);
        Filter.Apply(_before.Present, _after.Picture, _before.Ahead);
        _workers.Run(Bands, 1, (self: this, input, output), static (job, bands) =>
            job.self.FromRgb(job.input, job.output, job.self.Top(bands.First), job.self.Top(bands.End)));
    }

    public override void Dispose()
    {
        base.Dispose();
        _before.Dispose();
        _after.Dispose();
    }

    private void ToRgb(Picture yuv, Picture rgb) =>
        _workers.Run(Bands, 1, (self: this, yuv, rgb), static (job, bands) =>
            job.self._rows.ToRgb(job.yuv, job.rgb, job.self.Top(bands.First), job.self.Top(bands.End)));

    private void FromRgb(Picture input, Picture output, int top, int bottom) =>
        _rows.FromRgb(_after.Picture, output, (input, _before.Present), top, bottom);

    private int Top(int band) => Math.Min(band * BandRows, _height);
}
