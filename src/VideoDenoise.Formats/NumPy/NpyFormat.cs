using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

internal static class NpyFormat
{
    private const string Name = "a NumPy array";

    public static FileFormat Entry { get; } = new(Name, [".npy"], Open)
    {
        Recognises = start => start.StartsWith(NpyHeader.Signature),
        Create = request => UprightSink.Around(request, upright => FileIdentity.IsPipe(upright.Path)
            ? new NpyStreamSink(upright)
            : new RawSink(upright, it => new NpyEncoder(it))),
        TakesAnySamples = true,
        TakesLayers = true,
    };

    /// <summary>The result owns the reader.</summary>
    public static IFrameSource OpenStream(SourceRequest request, ByteReader reader)
    {
        try
        {
            return new NpyStreamSource(request, reader);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            string cause = error is InvalidDataException ? error.Message : "it ends before its header does";
            throw new DenoiseException($"'{request.Path}' cannot be read as {Name}: {cause}. Write it with numpy.save.", error);
        }
    }

    private static IFrameSource Open(SourceRequest request) => FileIdentity.IsPipe(request.Path)
        ? PipeInput.Open(request, OpenStream)
        : InputFile.Open(request.Path, Name, file => Open(request, file));

    private static IFrameSource Open(SourceRequest request, InputFile file)
    {
        long next = 0;
        var header = NpyHeader.Read(request.Path, bytes =>
        {
            file.Read(next, bytes);
            next += bytes.Length;
        });
        if (file.Holds(header.End, NpyHeader.Signature.Length)
            && NpyHeader.Signature.SequenceEqual(file.Read(header.End, NpyHeader.Signature.Length)))
        {
            // What a pipe was sent, saved as it came.
            if (!header.IsFortran && (header.Shape.Length, request.Reading.Axes?.Text) is (2, _) or (3, "YXS" or "TYXS"))
            {
                file.Dispose();
                return PipeInput.Open(request, OpenStream);
            }

            request.Warn($"'{request.Path}' holds several arrays, and only the first is read. "
                + "If each is one colour frame, give --axes YXS.");
        }

        return header.IsFortran && request.Reading.Axes is { KeepsFrames: false } order
            && order.Text.Length == header.Shape.Length && order.Terms.Length == header.Shape.Length
                ? Reversed(request, file, header, order)
                : new NpySource(request, file, header);
    }

    // MATLAB's YXT in Fortran order is TXY in C order: each frame lies in one piece, and is only turned.
    private static TransposedSource Reversed(SourceRequest request, InputFile file, NpyHeader header, AxisOrder order)
    {
        var reversed = AxisOrder.Parse(string.Concat(order.Text.Reverse()));
        request = request with { Reading = request.Reading with { Axes = reversed } };
        NpySource images = new(request, file, header with { Shape = [.. Enumerable.Reverse(header.Shape)], IsFortran = false });
        TransposedSource frames = new(request, reversed, images);
        ArrayShape shape = frames.Info.Details.Shape!;
        shape.Order = string.Concat(shape.Order.Reverse());
        return frames;
    }
}
