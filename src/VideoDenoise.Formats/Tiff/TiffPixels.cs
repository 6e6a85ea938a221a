using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Turns a clip's pictures into the bytes of uncompressed pages. Samples keep their values.</summary>
internal sealed class TiffPixels(FrameFormat clip, FrameFormat stored) : IDisposable
{
    private readonly Recaster _recaster = new(clip, stored);
    private readonly Interleaver _interleaver = new(stored, ChannelOrder.Rgb);
    private readonly byte[] _pixels = new byte[stored.PlaneCount > 1 ? stored.ByteCount : 0];

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<byte> Of(Picture picture)
    {
        picture = _recaster.Convert(picture);
        if (stored.PlaneCount == 1)
        {
            return picture.GaplessBytes();
        }

        _interleaver.Merge(picture, _pixels);
        return _pixels;
    }

    public void Dispose() => _recaster.Dispose();
}
