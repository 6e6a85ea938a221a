using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Formats.Stored;

/// <summary>Standard input, a named pipe or a file, read in order.</summary>
internal static class PipeInput
{
    /// <summary>Opens it for <paramref name="parse"/>, whose result owns it. A fault in the header closes it again.</summary>
    public static IFrameSource Open(SourceRequest request, Func<SourceRequest, ByteReader, IFrameSource> parse)
    {
        ByteReader? reader = null;
        try
        {
            Pipe pipe = request.Path == "-"
                ? Pipe.StandardInput()
                : new(new FileStream(request.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
            reader = new(pipe) { Cancellation = request.Cancellation };
            IFrameSource source = parse(request, reader);
            reader = null;
            return source;
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(request.Path, error);
        }
        finally
        {
            reader?.Dispose();
        }
    }
}
