using System.Globalization;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Photron;

/// <summary>What a <c>.cih</c> or <c>.cihx</c> says of its frames.</summary>
internal sealed partial class PhotronHeader
{
    private static readonly Field
        Width = new("Image Width", "imageDataInfo/resolution/width"),
        Height = new("Image Height", "imageDataInfo/resolution/height"),
        ColourType = new("Color Type", "imageDataInfo/colorInfo/type"),
        ColourBits = new("Color Bit", "imageDataInfo/colorInfo/bit"),
        EffectiveDepth = new("EffectiveBit Depth", "imageDataInfo/effectiveBit/depth"),
        EffectiveSide = new("EffectiveBit Side", "imageDataInfo/effectiveBit/side"),
        FileFormat = new("File Format", "imageFileInfo/fileFormat"),
        TotalFrames = new("Total Frame", "frameInfo/totalFrame"),
        SaveStep = new("Save Step", "frameInfo/skipFrame"),
        RecordRate = new("Record Rate(fps)", "recordInfo/recordRate"),
        StartFrame = new("Start Frame", "frameInfo/startFrame"),
        ShutterNanoseconds = new("Shutter Type2(nsec)", "recordInfo/shutterSpeedNsec"),
        ShutterFraction = new("Shutter Speed(s)", "recordInfo/shutterSpeed"),
        Camera = new("Camera Type", "deviceInfo/deviceName");

    private readonly Dictionary<string, string> _fields;

    public PhotronHeader(InputFile file, Action<string> warn)
    {
        _fields = HeaderFields.Read(file);
        if (Text(FileFormat) is { } saved && !Is(FileFormat, "MRaw"))
        {
            throw new DenoiseException(
                $"'{file.Name}' describes frames saved as {Excerpt(saved)}, not as .mraw. Name that file, or the "
                    + "folder of images.");
        }

        long width = Whole(Width);
        long height = Whole(Height);
        long pixelBits = Whole(ColourBits);
        Limits.CheckSize(file.Name, width, height);
        bool isColour = pixelBits is 24 or 30 or 36 or 48 || Is(ColourType, "Color");
        StoredBits = pixelBits switch
        {
            8 or 10 or 12 or 16 => (int)pixelBits,
            24 or 30 or 36 or 48 => (int)pixelBits / 3,
            _ => throw new InvalidDataException($"it claims {pixelBits} bits a pixel"),
        };

        long depth = Whole(EffectiveDepth, StoredBits);
        int bits = StoredBits == 16 && depth is > 8 and < 16 ? (int)depth : StoredBits;
        Format = Limits.Check(file.Name, new((int)width, (int)height, isColour ? Layout.Rgb : Layout.Grey, bits));
        if (!isColour && IsMosaic())
        {
            Format = Format with { Layout = Layout.Bayer, Pattern = BayerPattern.Rggb };
            warn(
                $"'{file.Name}' holds a colour camera's raw frames, and its Bayer pattern is not known. RGGB is "
                    + "assumed: check the colours of any video made from it.");
        }

        UsesHighBits = Is(EffectiveSide, "Higher");
        FrameCount = Whole(TotalFrames);
        Step = Math.Clamp(Whole(SaveStep, 1), 1, int.MaxValue);
        Rate = Text(RecordRate) is null ? null : Rates.Nearest(Number(RecordRate));
    }

    public FrameFormat Format { get; }

    /// <summary>What one sample takes in the file.</summary>
    public int StoredBits { get; }

    /// <summary>Whether samples that do not fill their words stand at the top of them.</summary>
    public bool UsesHighBits { get; }

    public long FrameCount { get; }

    /// <summary>One frame was saved of every so many recorded.</summary>
    public long Step { get; }

    public Rational? Rate { get; }

    /// <summary>Recorded frames are numbered from the trigger's. A field that makes no sense is not recorded.</summary>
    public CameraRecord Record => new()
    {
        Model = CameraRecord.Name(Text(Camera)),
        Exposure = Positive(Text(ShutterNanoseconds)) / 1e9 ?? 1 / Positive(Text(ShutterFraction)?.Replace("1/", "")),
        TriggerFrame = -Numbers.Whole(Text(StartFrame)) / Step,
        SecondsAfterTrigger = Numbers.Whole(Text(StartFrame)) / Rate?.Value,
    };

    private static long? Positive(string? text) => Numbers.Whole(text) is > 0 and long number ? number : null;

    private static string Excerpt(string value) => value.Length <= 40 ? $"'{value}'" : $"'{value[..40]}...'";

    // "Raw" is whatever the sensor gave, so it is a mosaic only on a colour model, such as "type 2100K-C-64GB".
    private bool IsMosaic() => Text(ColourType)?.Contains("Bayer", StringComparison.OrdinalIgnoreCase) == true
        || (Is(ColourType, "Raw") && ColourModel().IsMatch(Text(Camera) ?? ""));

    private string? Text(Field field) =>
        (_fields.GetValueOrDefault(field.Key) ?? _fields.GetValueOrDefault(field.Element)) is { Length: > 0 } text
            ? text
            : null;

    private bool Is(Field field, string value) => value.Equals(Text(field), StringComparison.OrdinalIgnoreCase);

    private double Number(Field field)
    {
        string text = Text(field) ?? throw new InvalidDataException($"it does not give '{field.Key}'");
        string pointed = text.Replace(',', '.');
        bool isNumber = double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && number >= 0 && !Grouped().IsMatch(text)
            ? number
            : throw new InvalidDataException(
                $"its '{field.Key}' is {Excerpt(text)}, where a plain number such as 15000 or 29.97 belongs");
    }

    private long Whole(Field field, long otherwise) => Text(field) is null ? otherwise : Whole(field);

    private long Whole(Field field) => Number(field) is var number && double.IsInteger(number)
        ? (long)number
        : throw new InvalidDataException($"its '{field.Key}' is not a whole number");

    [GeneratedRegex(@"K-C(\d|-|\b)")]
    private static partial Regex ColourModel();

    // 15,000 and 15.000 are each fifteen in some countries, and fifteen thousand in others. Cameras run at both.
    [GeneratedRegex(@"^[1-9]\d{0,2}[,.]\d00$")]
    private static partial Regex Grouped();

    private sealed record Field(string Key, string Element);
}
