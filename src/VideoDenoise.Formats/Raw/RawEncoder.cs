using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Raw;

/// <summary>Makes the bytes of a file that is a header, uncompressed frames, and perhaps a trailer.</summary>
internal abstract class RawEncoder : IDisposable
{
    private readonly ColourConverter _converter;
    private readonly Interleaver? _interleaver;
    private byte[]? _pixels;

    /// <summary>YUV is stored as RGB, and other frames as they are.</summary>
    protected RawEncoder(SinkRequest request, bool interleaves, bool keepsAlpha = true)
    {
        FrameFormat clip = request.Clip.Format;
        Request = request;
        FrameFormat withoutYuv = clip.Layout == Layout.Yuv ? Yuv.RgbFormat(clip) : clip;
        Stored = withoutYuv with { HasAlpha = clip.HasAlpha && keepsAlpha };
        _converter = new(clip, Stored);
        _interleaver = interleaves && Stored.PlaneCount > 1 ? new(Stored, ChannelOrder.Rgb) : null;
        Losses.TellFormat(request, Stored);
        Losses.TellCompanions(request);
    }

    public SinkRequest Request { get; }

    public FrameFormat Stored { get; }

    /// <summary>Whether the file holds each frame's own time.</summary>
    public virtual bool KeepsTimes => false;

    /// <summary>Shows it the file's first frame, before anything is asked for.</summary>
    public virtual void Begin(Frame first)
    {
    }

    /// <summary>All before the pixels. It is as long for any count of time points.</summary>
    public abstract byte[] Head(long count);

    /// <summary>The result lasts until the next call.</summary>
    public virtual ReadOnlySpan<byte> Encode(Frame frame)
    {
        Picture picture = _converter.Convert(frame.Picture);
        if (_interleaver is null)
        {
            return picture.GaplessBytes();
        }

        _interleaver.Merge(picture, _pixels ??= new byte[Stored.ByteCount]);
        return _pixels;
    }

    /// <summary>All after the pixels.</summary>
    public virtual ReadOnlySpan<byte> Tail(long count) => [];

    public void Dispose() => _converter.Dispose();
}
