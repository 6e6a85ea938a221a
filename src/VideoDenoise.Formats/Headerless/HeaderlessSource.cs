using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Headerless;

/// <summary>A file of nothing but frames, whose size and type the user gives.</summary>
internal sealed class HeaderlessSource : IndexedSource
{
    private readonly InputFile _file;
    private readonly RawFrames _frames;

    private HeaderlessSource(SourceRequest request, RawLayout layout, InputFile file) : base(request)
    {
        _file = file;
        StoredType samples = SamplesOf(layout);
        ClipInfo clip = Describe(request, layout);
        _frames = new(file, 0, clip.Format, samples);
        Stored = _frames.Room > 0 ? _frames.Room : throw new DenoiseException(
            $"'{Name}' has {file.Length} bytes, but one frame of --raw {layout} takes {_frames.Bytes}. Check the two.");
        Info = clip with { FrameCount = Stored };
        Shortfall = file.Length % _frames.Bytes == 0 ? null : EndsInFrame($"'{Name}'", Stored, layout);
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override string? Shortfall { get; }

    public static IFrameSource Open(SourceRequest request, RawLayout layout) =>
        request.Path == "-" || FileIdentity.Of(request.Path) is { IsSpecial: true }
            ? PipeInput.Open(request, (_, reader) => new HeaderlessPipe(request, layout, reader))
            : InputFile.Open(request.Path, "headerless frames", file => new HeaderlessSource(request, layout, file));

    public static StoredType SamplesOf(RawLayout layout) => new(layout.Type, layout.Bits / 8, layout.IsBigEndian);

    public static ClipInfo Describe(SourceRequest request, RawLayout layout)
    {
        StoredType samples = SamplesOf(layout);
        samples.TellNarrowing(request);
        FrameFormat format = samples.Format(layout.Width, layout.Height);
        return (long)layout.Width * layout.Height * samples.Bytes <= Limits.FrameBytes
            ? new(format, AssumedRate) { RateIsKnown = false, Details = new() { Kind = "Headerless frames" } }
            : throw new UsageException($"--raw {layout} is past the limit of {Limits.FrameBytes >> 20} MiB a frame.");
    }

    public static string EndsInFrame(string subject, long frames, RawLayout layout) =>
        $"{subject} ends inside a frame, after {frames} whole ones. It is cut short, or it has a header, or "
            + $"--raw {layout} is wrong, and then so is every frame.";

    public override void ReadFrame(long index, Picture picture) => _frames.Read(index, picture);

    public override void Dispose() => _file.Dispose();
}
