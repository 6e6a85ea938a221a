namespace VideoDenoise.Filters.Depths;

/// <summary>
/// Turns 16-bit YUV into float RGB, since no file holds float YUV. White is the greatest sample of
/// <paramref name="recorded"/>.
/// </summary>
internal sealed class FloatRgb(FrameFormat recorded, StripeWorkers workers) : IFilter
{
    private readonly ColourConverter _rgb =
        new(recorded with { BitDepth = 16 }, Yuv.RgbFormat(recorded with { BitDepth = 16 }));

    private readonly DepthConverter _floats =
        new(workers, Yuv.RgbFormat(recorded).AsFloat(), _ => (1 / DepthConverter.FillingGain(recorded), 0));

    public FrameFormat OutputFormat => _floats.OutputFormat;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead) =>
        _floats.Apply(_rgb.Convert(input), output, []);

    public void Dispose()
    {
        _rgb.Dispose();
        _floats.Dispose();
    }
}
