using System.Runtime.InteropServices;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Video.Nut;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>
/// Sends a clip's pictures to ffmpeg as NUT. Planes that need no change go straight from the frame into the pipe.
/// </summary>
internal sealed class FrameSender(FrameFormat clip, PixelPlan plan, Schedule schedule) : IDisposable
{
    private readonly ColourConverter _converter = new(clip, plan.Source);
    private readonly NutWriter _nut = new();
    private readonly Interleaver? _interleaver = plan.Sent.Packed is { } order ? new(plan.Source, order) : null;
    private readonly long _frameBytes = plan.Sent.Sized(clip.Width, clip.Height).ByteCount;

    // Grey that goes as RGB is its one plane, three times.
    private readonly int[] _planes =
        [.. plan.Sent.Planes.Select(plane => clip.Layout == Layout.Grey ? plane / 3 : plane)];
    private readonly byte[] _changed =
        new byte[plan.Shift > 0 || plan.Sent.Packed is not null ? plan.Source.ByteCount : 0];
    private bool _hasBegun;

    public void Send(Picture picture, long time, Pipe pipe, CancellationToken cancellation)
    {
        if (!_hasBegun)
        {
            _hasBegun = true;
            pipe.Write(_nut.Start(plan.Sent.FourCc, clip.Width, clip.Height, schedule.TimeBase, schedule.Rate),
                cancellation);
        }

        picture = _converter.Convert(picture);
        pipe.Write(_nut.Frame(time, _frameBytes), cancellation);
        if (_interleaver is not null)
        {
            _interleaver.Merge(picture, _changed);
            pipe.Write(_changed, cancellation);
            return;
        }

        foreach (int plane in _planes)
        {
            pipe.Write(plan.Shift == 0 ? picture.GaplessBytes(plane) : Shifted(picture.GaplessBytes(plane)),
                cancellation);
        }
    }

    public void Dispose() => _converter.Dispose();

    private Span<byte> Shifted(Span<byte> plane)
    {
        Span<byte> copy = _changed.AsSpan(0, plane.Length);
        plane.CopyTo(copy);
        SampleWords.ShiftLeft(MemoryMarshal.Cast<byte, ushort>(copy), plan.Shift);
        return copy;
    }
}
