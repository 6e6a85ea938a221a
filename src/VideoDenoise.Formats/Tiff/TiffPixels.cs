using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Turns a clip's pictures into the bytes of uncompressed pages. Samples keep their values.</summary>
internal sealed class TiffPixels(FrameFormat clip, StackLayout layout) : IDisposable
{
    private readonly ColourConverter _converter = new(clip, layout.Format);
    private readonly Interleaver _interleaver = new(layout.Format, ChannelOrder.Rgb);
    private byte[]? _interleaved;

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<byte> Of(Picture picture)
    {
        picture = _converter.Convert(picture);
        if (layout.Format.PlaneCount == 1 || layout.HasPagePerPlane)
        {
            return picture.GaplessBytes();
        }

        _interleaved ??= new byte[layout.Format.ByteCount];
        _interleaver.Merge(picture, _interleaved);
        return _interleaved;
    }

    public void Dispose() => _converter.Dispose();
}
