using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Writes an ImageJ stack, or a BigTIFF where the name asks for one, a frame at a time.</summary>
internal sealed class TiffSink : IFrameSink
{
    private const int LiveUpdateMs = 250;

    private readonly SinkRequest _request;
    private readonly StackLayout _layout;
    private readonly EvenPace _pace;
    private readonly OutputFile _file;
    private readonly TiffPixels _pixels;
    private long _frames;
    private long _nextUpdate;

    // The whole file as an ordinary image, in case the first frame proves to be the only one.
    private byte[]? _still;

    public TiffSink(SinkRequest request)
    {
        _request = request;
        _layout = new(request);
        _pace = new(request);
        _file = CreateFile(request);
        _pixels = new(request.Clip.Format, _layout);
        Losses.TellFormat(request, _layout.Format);
        Losses.TellCompanions(request);
    }

    /// <summary>A stack's file, which must be able to seek.</summary>
    public static OutputFile CreateFile(SinkRequest request)
    {
        OutputFile file = new(request);
        return file.IsSpecial
            ? throw new UsageException(
                $"'{request.Path}' is a pipe or a device, but a TIFF stack needs a file. Name one, or write Y4M.")
            : file;
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        _pace.Add(frame);
        _still = _frames == 0 && _layout.HasPagePerPlane ? Still(frame.Picture) : null;
        _file.Write(_pixels.Of(frame.Picture), _layout.OffsetOf(_frames));
        _frames++;

        // With its count up to date, a recording that is killed is a stack with one directory, as ImageJ writes them.
        if (_request.Live && Environment.TickCount64 >= _nextUpdate)
        {
            _nextUpdate = Environment.TickCount64 + LiveUpdateMs;
            _file.Write(_layout.Head(_frames, isComplete: false), 0);
        }
    }

    public void Complete()
    {
        if (_pace.Correct() is { } rate)
        {
            _layout.SetRate(rate);
        }

        if (_still is null)
        {
            WriteDirectories();
        }
        else
        {
            _file.Write(_still, 0);
        }

        _file.Commit();
    }

    public void Dispose()
    {
        _file.Dispose();
        _pixels.Dispose();
    }

    private byte[]? Still(Picture picture)
    {
        StackLayout layout = new(_request, isStill: true);
        using TiffPixels pixels = new(_request.Clip.Format, layout);
        return layout.HasPagePerPlane ? null : [.. layout.Head(1, isComplete: true), .. pixels.Of(picture)];
    }

    private void WriteDirectories()
    {
        _layout.MakeRoomFor(_frames);
        long offset = _layout.OffsetOf(_frames);
        foreach (ReadOnlyMemory<byte> part in _layout.Tail(_frames))
        {
            _file.Write(part.Span, offset);
            offset += part.Length;
        }

        _file.Write(_layout.Head(_frames, isComplete: true), 0);
        if (!_layout.ListsEveryPage(_frames))
        {
            Losses.Tell(_request, "is past 4 GB, so it has ImageJ's layout, in which some other programs see only "
                + "the first frame. For those, name it .btf to get a BigTIFF.");
        }
    }
}
