using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Princeton;

/// <summary>A Princeton Instruments file, from WinView (version 2) or LightField (version 3).</summary>
internal sealed class SpeSource : IndexedSource
{
    private const string Kind = "a Princeton SPE file";

    private const int Width = 42, SampleCode = 108, Height = 656, Footer = 678, Frames = 1446, Version = 1992;
    private const int Exposure = 10, HeaderBytes = 4100;

    private readonly InputFile _file;
    private readonly RawFrames _frames;
    private readonly string? _fault;

    private SpeSource(SourceRequest request, InputFile file) : base(request)
    {
        _file = file;
        file.Require(0, HeaderBytes);
        StoredType samples = SamplesOf(file.Read<short>(SampleCode));
        long claimed = Math.Max(file.Read<int>(Frames), 0);
        long footerOffset = file.Read<float>(Version) >= 3 ? file.Read<long>(Footer) : 0;
        SpeFooter? footer = footerOffset > HeaderBytes ? ReadFooter(footerOffset, out _fault) : null;

        var regions = footer?.Regions ?? [(file.Read<ushort>(Width), file.Read<ushort>(Height), 0)];
        (long width, long height, long offset) = regions[SeriesChoice.Of(
            request, regions.Count, index => $"a region of {regions[index].Width}x{regions[index].Height}")];
        Limits.CheckSize(Name, width, height);
        _frames = new(file, HeaderBytes + offset, samples.Format((int)width, (int)height), samples)
        {
            // Even where the footer is lost, the place that it had tells how far apart the frames are.
            Stride = footer?.Stride ?? (footerOffset > HeaderBytes && claimed > 0
                ? (footerOffset - HeaderBytes) / claimed
                : width * height * samples.Bytes),
        };
        Stored = _frames.Held(claimed);
        if (footer?.Stamp is var (stamp, stepsPerSecond) && file.Holds(HeaderBytes, Stored * footer.Stride))
        {
            Stamps = FrameStamps.Read(
                request, Stored, stepsPerSecond, index => file.Read<long>(HeaderBytes + index * footer.Stride + stamp));
        }

        float exposure = file.Read<float>(Exposure);
        ClipInfo clip = new(_frames.Format, AssumedRate)
        {
            RateIsKnown = false,
            FrameCount = claimed,
            Details = new()
            {
                Kind = "Princeton SPE",
                SeriesCount = regions.Count,
                Camera = new() { Exposure = float.IsNormal(exposure) && exposure > 0 ? exposure : null },
            },
        };
        Info = Stamps?.Apply(clip) ?? clip;
        samples.TellNarrowing(request);
    }

    // It has no signature, and may start with any bytes.
    public static FileFormat Entry { get; } = new(Kind, [".spe"], Open) { NameDecides = true, SavedAs = ".tif" };

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override string? Shortfall => base.Shortfall
        ?? (_fault is null ? null : $"'{Name}' has lost its footer, and with it any times and regions: {_fault}.");

    public override void ReadFrame(long index, Picture picture) => _frames.Read(index, picture);

    public override void Dispose() => _file.Dispose();

    private static SpeSource Open(SourceRequest request) =>
        InputFile.Open(request.Path, Kind, file => new SpeSource(request, file));

    private static StoredType SamplesOf(int code) => code switch
    {
        0 => new(SampleType.Float, 4),
        1 => new(SampleType.Signed, 4),
        2 => new(SampleType.Signed, 2),
        3 => new(SampleType.Unsigned, 2),
        5 => new(SampleType.Float, 8),
        6 => new(SampleType.Unsigned, 1),
        8 => new(SampleType.Unsigned, 4),
        _ => throw new InvalidDataException($"its header names no known type of sample, but {code}"),
    };

    private SpeFooter? ReadFooter(long offset, out string? fault)
    {
        fault = null;
        try
        {
            _file.Require(offset, 1);
            return new(_file, offset);
        }
        catch (InvalidDataException error)
        {
            fault = error.Message;
            return null;
        }
    }
}
