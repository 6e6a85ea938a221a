using OpenCvSharp;

namespace VideoDenoise;

/// <summary>One frame's gapless planes in an OpenCV <see cref="Mat"/>. It has one owner at a time.</summary>
internal sealed unsafe class Frame : IDisposable
{
    private readonly Mat _buffer;
    private readonly byte* _data;

    public Frame(FrameFormat format)
    {
        _buffer = new(1, checked((int)(format.ByteCount + 2 * Picture.Slack)), MatType.CV_8UC1);
        _data = _buffer.DataPointer + Picture.Slack;
        Picture = new(format, _data);
    }

    public Picture Picture { get; }

    /// <summary>All planes, so that a source can read straight into them.</summary>
    public Span<byte> Bytes => new(_data, (int)Picture.Format.ByteCount);

    /// <summary>When it was taken, in steps of <see cref="ClipInfo.TimeBase"/>.</summary>
    public long Timestamp { get; set; }

    public void Dispose() => _buffer.Dispose();
}
