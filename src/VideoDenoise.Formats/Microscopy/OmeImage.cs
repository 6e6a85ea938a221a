using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>Planes that follow one another in an image's order, on pages that follow one another in a file.</summary>
internal readonly record struct OmeRun(long Time, long Slice, long Channel, long FirstPage)
{
    /// <summary>Null for all the pages that there are.</summary>
    public long? Count { get; init; }

    public string? FileName { get; init; }

    /// <summary>Whether it is in the file that holds the XML, whatever that is called by now.</summary>
    public bool IsInOwnFile { get; init; } = true;
}

/// <summary>One position or cycle of an OME-TIFF.</summary>
internal sealed class OmeImage
{
    public string? Name { get; set; }

    /// <summary>Where the stage stood, in words. Micro-Manager can give all its positions one name.</summary>
    public string? Place { get; set; }

    /// <summary>Each that a plane has, in seconds.</summary>
    public HashSet<double> Exposures { get; } = [];

    /// <summary>The attributes of its <c>Pixels</c> element.</summary>
    public Dictionary<string, string> Pixels { get; } = [];

    public List<string?> ChannelNames { get; } = [];

    public long SamplesPerPixel { get; set; } = 1;

    public List<OmeRun> Runs { get; } = [];

    /// <summary>When the planes of the first channel were taken.</summary>
    public Dictionary<(long Time, long Slice), double> Seconds { get; } = [];

    /// <summary>OME counts red, green and blue as three channels, though they share a page.</summary>
    public Axes Axes => Axes.Checked(Math.Max(Size('C') / SamplesPerPixel, 1), Size('Z'));

    public long Frames => Size('T');

    /// <summary>Such as CZT, fastest first.</summary>
    public string Order => Attribute("DimensionOrder") is ['X', 'Y', .. var order] && PageMap.IsOrder(order)
        ? order
        : throw new InvalidDataException("its XML gives no DimensionOrder");

    public Rational? Rate => Rates.OfInterval(Numbers.Real(Attribute("TimeIncrement")), Attribute("TimeIncrementUnit"));

    public Calibration? Calibration =>
        (PixelsPerMicron('X'), PixelsPerMicron('Y') ?? PixelsPerMicron('X')) is ({ } across, { } down)
            ? new(across, down, Calibration.NoUnit, "micron") { SliceSpacing = Microns('Z') }
            : null;

    public long Size(char axis) => Numbers.Whole(Attribute($"Size{axis}")) is > 0 and <= int.MaxValue and long size
        ? size
        : throw new InvalidDataException($"its XML gives no Size{axis}");

    public override string ToString() => (Name is null ? "" : $"{Name}{Place}, ")
        + $"{Frames} frames of {Size('X')}x{Size('Y')}" + (Axes.Layers > 1 ? $" in {Axes}" : "");

    private string? Attribute(string name) => Pixels.GetValueOrDefault(name);

    private double? Microns(char axis) => Numbers.Real(Attribute($"PhysicalSize{axis}"))
        * Calibration.MicronsIn(Attribute($"PhysicalSize{axis}Unit") ?? "µm");

    private Rational? PixelsPerMicron(char axis) => Rates.Nearest(1 / Microns(axis) ?? 0)?.Narrow();
}
