using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Sinks;

/// <summary>
/// Turns the frames themselves, for an output that cannot flag how they are to be shown. No sample changes.
/// </summary>
internal sealed class UprightSink : IFrameSink
{
    private readonly IFrameSink _sink;
    private readonly Frame _turned;
    private readonly Turn _turn;

    private UprightSink(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        ClipInfo clip = request.Clip;
        Orientation orientation = clip.Details.Orientation;
        _turn = new(orientation);
        ClipInfo upright = clip with
        {
            Format = _turn.Apply(clip.Format),
            PixelAspect = _turn.Transposes ? clip.PixelAspect?.Inverse : clip.PixelAspect,
            Details = clip.Details with { Orientation = default },
        };
        _sink = create(request with { Clip = upright });
        _turned = new(upright.Format);
        string how = $"by {orientation.Degrees} degrees{(orientation.Flipped ? " and mirrored" : "")}";
        Losses.Tell(request, $"cannot flag the input's rotation, so the frames themselves are turned {how}.");
    }

    /// <summary>
    /// The sink that <paramref name="create"/> makes, behind one that turns the frames if they need it.
    /// </summary>
    public static IFrameSink Around(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        ClipInfo clip = request.Clip;
        if (clip.Details.Orientation == default)
        {
            return create(request);
        }

        if (CanTurn(clip))
        {
            return new UprightSink(request, create);
        }

        int degrees = clip.Details.Orientation.Degrees;
        Losses.Tell(
            request, $"cannot flag the input's rotation by {degrees} degrees. The frames are written unturned.");
        return create(request with { Clip = clip with { Details = clip.Details with { Orientation = default } } });
    }

    /// <summary>The frames that the sink behind it is given.</summary>
    public static FrameFormat FormatOf(ClipInfo clip) =>
        CanTurn(clip) ? new Turn(clip.Details.Orientation).Apply(clip.Format) : clip.Format;

    public void Write(Frame frame, CancellationToken cancellation)
    {
        _turn.Apply(frame.Picture, _turned.Picture);
        _turned.Timestamp = frame.Timestamp;
        _turned.Index = frame.Index;
        _sink.Write(_turned, cancellation);
    }

    public void Complete() => _sink.Complete();

    public void Dispose()
    {
        _sink.Dispose();
        _turned.Dispose();
    }

    // No format has 4:1:1 on its side.
    private static bool CanTurn(ClipInfo clip) =>
        clip.Details.Orientation.Degrees % 90 == 0 && Math.Abs(clip.Format.ChromaShiftX - clip.Format.ChromaShiftY) < 2;
}
