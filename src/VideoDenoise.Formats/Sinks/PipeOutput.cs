using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Formats.Sinks;

/// <summary>Standard output, a named pipe or a file, written in order. It is opened by the first write.</summary>
internal sealed class PipeOutput : IDisposable
{
    private readonly string _name;
    private readonly OutputFile? _file;
    private Pipe? _pipe;

    public PipeOutput(SinkRequest request)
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

        _name = request.Path;
        _file = _name == "-" ? null : new(request);
    }

    public void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            _pipe ??= _file is null ? Pipe.StandardOutput() : new(_file.Stream);
            _pipe.Write(bytes, cancellation);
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
    }
}
