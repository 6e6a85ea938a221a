using OpenCvSharp;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Frames;

/// <summary>One frame's gapless planes, in memory of its own. Only a sole owner may write to it.</summary>
internal sealed unsafe class Frame : IDisposable
{
    private readonly NativeBuffer _memory;
    private readonly byte* _data;
    private Mat? _mat;
    private FrameTimes _times;

    public Frame(FrameFormat format)
    {
        long bytes = format.ByteCount + 2 * Picture.Slack;
        _memory = new(HugePages.RoomFor(bytes));
        _data = HugePages.Within(_memory.Data, bytes) + Picture.Slack;
        Picture = new(format, _data);
    }

    public Picture Picture { get; }

    /// <summary>
    /// The same memory as one channel for OpenCV, which the first use loads. The planes lie one below the other, or
    /// all in one row where subsampled ones do not fill whole rows. It is the frame's: never resize or dispose it.
    /// </summary>
    public Mat Mat => _mat ?? LazyInitializer.EnsureInitialized(ref _mat, CreateMat);

    /// <summary>All planes, so that a source can read straight into them.</summary>
    public Span<byte> Bytes => new(_data, (int)Picture.Format.ByteCount);

    /// <summary>When it was taken, in steps of <see cref="ClipInfo.TimeBase"/>.</summary>
    public long Timestamp { get; set; }

    /// <summary>Its place in the source, from 0. The pipeline sets it.</summary>
    public long Index { get; set; }

    public ref FrameTimes Times => ref _times;

    /// <summary>How many hold it. Only its <see cref="FramePool"/> changes this.</summary>
    public int Owners { get; set; }

    /// <summary>Takes another frame's place in its clip: all but its pixels.</summary>
    public void Succeed(Frame other)
    {
        Timestamp = other.Timestamp;
        Index = other.Index;
        Times = other.Times;
    }

    public void Dispose()
    {
        _mat?.Dispose();
        _memory.Dispose();
    }

    private Mat CreateMat()
    {
        OpenCvLibrary.Require("A frame's Mat");
        FrameFormat format = Picture.Format;
        int samples = Bytes.Length / format.BytesPerSample;
        int columns = samples % format.Width == 0 ? format.Width : samples;
        MatType type = format.BytesPerSample == 1 ? MatType.CV_8UC1 : MatType.CV_16UC1;
        return Mat.FromPixelData(samples / columns, columns, type, (nint)_data);
    }
}
