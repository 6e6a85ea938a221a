using System.Text;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Y4m;

/// <summary>Writes YUV4MPEG2 to a file, a named pipe or standard output, straight from the frames.</summary>
internal sealed class Y4mSink : IFrameSink
{
    private readonly PipeOutput _output;
    private readonly ColourConverter _converter;
    private readonly EvenPace _pace;
    private readonly byte[] _header;
    private bool _begun;

    public Y4mSink(SinkRequest request)
    {
        FrameFormat format = Y4mHeader.Nearest(request.Clip.Format);
        _output = new(request);
        _pace = new(request);
        _converter = new(request.Clip.Format, format);
        string header = Y4mHeader.Write(format, _pace.Rate, request.Clip);
        _header = Encoding.ASCII.GetBytes(header);
        if (!Y4mHeader.KeepsTrueRate(header, request.Clip))
        {
            Losses.TellTrueRate(request);
        }

        Losses.TellFormat(request, format);
        Losses.TellCompanions(request);
        if (format.Matrix is not (ColourMatrix.Unspecified or ColourMatrix.Bt601 or ColourMatrix.Bt470Bg))
        {
            Losses.Tell(request, "is Y4M, from which other programs read no colour tags. "
                + $"Tell them that the matrix is {ColourNames.Of(format.Matrix)}.");
        }
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        _pace.Add(frame);
        Picture picture = _converter.Convert(frame.Picture);
        if (!_begun)
        {
            _output.Write(_header, cancellation);
            _begun = true;
        }

        _output.Write(Y4mSource.Marker, cancellation);
        _output.Write(picture.GaplessBytes(), cancellation);
    }

    public void Complete() => _output.Complete();

    public void Dispose()
    {
        _output.Dispose();
        _converter.Dispose();
    }
}
