using OpenCvSharp;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Frames;

/// <summary>One frame's gapless planes in an OpenCV <see cref="Mat"/>. Only a sole owner may write to it.</summary>
internal sealed unsafe class Frame : IDisposable
{
    private readonly Mat _buffer;
    private readonly byte* _data;
    private FrameTimes _times;

    public Frame(FrameFormat format)
    {
        OpenCvLibrary.Require();
        long bytes = format.ByteCount + 2 * Picture.Slack;
        _buffer = new(1, checked((int)HugePages.RoomFor(bytes)), MatType.CV_8UC1);
        _data = HugePages.Within(_buffer.DataPointer, bytes) + Picture.Slack;
        Picture = new(format, _data);
    }

    public Picture Picture { get; }

    /// <summary>All planes, so that a source can read straight into them.</summary>
    public Span<byte> Bytes => new(_data, (int)Picture.Format.ByteCount);

    /// <summary>When it was taken, in steps of <see cref="ClipInfo.TimeBase"/>.</summary>
    public long Timestamp { get; set; }

    /// <summary>Its place in the source, from 0. The pipeline sets it.</summary>
    public long Index { get; set; }

    public ref FrameTimes Times => ref _times;

    /// <summary>How many hold it. Only its <see cref="FramePool"/> changes this.</summary>
    public int Owners { get; set; }

    public void Dispose() => _buffer.Dispose();
}
