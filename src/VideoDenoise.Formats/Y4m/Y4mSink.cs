using System.Text;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Y4m;

/// <summary>Writes YUV4MPEG2 to a file, a named pipe or standard output, straight from the frames.</summary>
internal sealed class Y4mSink : IFrameSink
{
    private readonly string _name;
    private readonly OutputFile? _file;
    private readonly ColourConverter _converter;
    private readonly EvenPace _pace;
    private readonly byte[] _header;
    private Pipe? _pipe;

    public Y4mSink(SinkRequest request)
    {
        if (request.Path == "-" && !Console.IsOutputRedirected)
        {
            throw new UsageException(
                "Standard output is a terminal, and '-' would fill it with frames. Pipe it into a program, "
                    + "or name a file.");
        }

        if (request.Path == "-" && FileIdentity.Of("/dev/stdout") is { IsSpecial: false })
        {
            new OutputRules(overwrite: true, request.Inputs).Check("/dev/stdout");
        }

        FrameFormat format = Y4mHeader.Nearest(request.Clip.Format);
        _name = request.Path;
        _file = _name == "-" ? null : new(request);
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
        try
        {
            Pipe pipe = Begin(cancellation);
            pipe.Write(Y4mSource.Marker, cancellation);
            pipe.Write(picture.GaplessBytes(), cancellation);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Writing(_name, error);
        }
    }

    public void Complete()
    {
        _pipe?.Dispose();
        _file?.Commit();
    }

    public void Dispose()
    {
        _pipe?.Dispose();
        _file?.Dispose();
        _converter.Dispose();
    }

    private Pipe Begin(CancellationToken cancellation)
    {
        if (_pipe is null)
        {
            _pipe = _file is null ? Pipe.StandardOutput() : new(_file.Stream);
            _pipe.Write(_header, cancellation);
        }

        return _pipe;
    }
}
