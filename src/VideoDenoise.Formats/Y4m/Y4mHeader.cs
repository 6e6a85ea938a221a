using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Y4m;

/// <summary>The first line of a YUV4MPEG2 stream.</summary>
internal static class Y4mHeader
{
    public const string Signature = "YUV4MPEG2 ";

    // FFmpeg 5 reads no longer one.
    private const int LongestPortable = 95;
    private const string RangeKey = "XCOLORRANGE=", MatrixKey = "XMATRIX=", BitsKey = "XBITS=";

    // The frames' true rate, where they play at another. 0:0 is Y4M's word for an unknown ratio.
    private const string TrueRateKey = "XFPS=", Unknown = "0:0";

    private static readonly (string Name, string Location)[] Sitings =
        [("420jpeg", "center"), ("420mpeg2", "left"), ("420paldv", "topleft")];

    /// <exception cref="InvalidDataException">The line is no header.</exception>
    public static ClipInfo Parse(string name, string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..];
        string? Field(string key) =>
            Array.FindLast(words, word => word.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
        long Side(string key) =>
            Numbers.Whole(Field(key)) ?? throw new InvalidDataException("its header gives no frame size");

        long width = Side("W");
        long height = Side("H");
        Limits.CheckSize(name, width, height);
        string samples = Field("C") ?? Field("XYSCSS=")?.ToLowerInvariant() ?? "420";
        FrameFormat format = FormatOf((int)width, (int)height, samples);
        ColourTags colour = new(
            Range: Field(RangeKey) switch { "FULL" => "pc", "LIMITED" => "tv", _ => null },
            Matrix: ColourNames.Of(ColourNames.Matrix(Field(MatrixKey))),
            ChromaLocation: Array.Find(Sitings, siting => siting.Name == samples).Location);
        format = ColourNames.Apply(colour, format) with
        {
            Fields = Field("I") switch
            {
                "t" => FieldOrder.TopFirst,
                "b" => FieldOrder.BottomFirst,
                _ => FieldOrder.Progressive,
            },
            BitDepth = Numbers.Whole(Field(BitsKey)) is > 8 and long bits && bits < format.BitDepth
                ? (int)bits
                : format.BitDepth,
        };

        Rational? rate = Numbers.Ratio(Field("F"));
        if (Field("F") is not (null or "0:0") && (rate is null || !Limits.IsRate(rate.Value)))
        {
            throw new InvalidDataException("its rate is no ratio such as F30000:1001");
        }

        return new(Limits.Check(name, format), rate ?? IndexedSource.AssumedRate)
        {
            RateIsKnown = rate is not null,
            PixelAspect = Numbers.Ratio(Field("A")),
            Details = new()
            {
                Kind = "Y4M",
                Colour = colour,
                OriginalRate = Numbers.Ratio(Field(TrueRateKey)) is { } taken && Limits.IsRate(taken) ? taken : null,
                IsUntimed = Field(TrueRateKey) == Unknown,
            },
        };
    }

    /// <summary>The nearest format that Y4M can name.</summary>
    public static FrameFormat Nearest(FrameFormat format)
    {
        if (format.Layout is Layout.Rgb or Layout.Bayer)
        {
            // Readers take Y4M for BT.601, since it has no standard word for the matrix.
            format = format with
            {
                Layout = Layout.Yuv,
                LimitedRange = true,
                Matrix = ColourMatrix.Unspecified,
                Pattern = default,
            };
        }

        bool isNamed = (format.ChromaShiftX, format.ChromaShiftY, format.BitDepth) is (1, 1, _) or (0 or 1, 0, _)
            or (2, 0, 8);
        bool keepsAlpha = format is { HasAlpha: true, Layout: Layout.Yuv, BitDepth: 8 };
        return isNamed && !keepsAlpha
            ? format with { HasAlpha = false }
            : format with { HasAlpha = keepsAlpha, ChromaShiftX = 0, ChromaShiftY = 0 };
    }

    /// <summary>The line for frames of <paramref name="format"/>, which <see cref="Nearest"/> gave.</summary>
    public static string Write(FrameFormat format, Rational rate, ClipInfo clip)
    {
        int depth = format.BitDepth is 11 or 13 or 15 ? format.BitDepth + 1 : format.BitDepth;
        depth = depth == 14 && format.Layout == Layout.Grey ? 16 : depth;
        string samples = SamplesWord(format, depth, clip.Details.Colour.ChromaLocation);
        rate = rate.Narrow();
        string aspect = clip.PixelAspect is { } pixel ? $"{pixel.Numerator}:{pixel.Denominator}" : "0:0";
        string line =
            $"{Signature}W{format.Width} H{format.Height} F{rate.Numerator}:{rate.Denominator} "
                + $"I{"ptb"[(int)format.Fields]} A{aspect} C{samples}";
        bool isUntagged = clip.Format is { Layout: Layout.Yuv, LimitedRange: true }
            && clip.Details.Colour.Range is null;
        string?[] extensions =
        [
            isUntagged ? null : RangeKey + (format.LimitedRange ? "LIMITED" : "FULL"),
            depth == format.BitDepth ? null : BitsKey + format.BitDepth,
            clip.TrueRate?.Narrow() switch
            {
                null => TrueRateKey + Unknown,
                { } taken => taken == rate ? null : $"{TrueRateKey}{taken.Numerator}:{taken.Denominator}",
            },
            ColourNames.Of(format.Matrix) is { } matrix ? MatrixKey + matrix : null,
        ];
        foreach (string extension in extensions.OfType<string>())
        {
            line += line.Length + extension.Length < LongestPortable ? $" {extension}" : "";
        }

        return line + '\n';
    }

    /// <summary>Whether a line that <see cref="Write"/> gave tells the clip's true rate.</summary>
    public static bool KeepsTrueRate(string line, ClipInfo clip) =>
        Parse("", line.TrimEnd()).TrueRate == clip.TrueRate?.Narrow();

    private static string SamplesWord(FrameFormat format, int depth, string? chromaLocation)
    {
        if (format.Layout == Layout.Grey)
        {
            return depth > 8 ? $"mono{depth}" : "mono";
        }

        string subsampling = FormatWords.Subsampling(format).Replace(":", "", StringComparison.Ordinal);
        return depth > 8 ? $"{subsampling}p{depth}"
            : format.HasAlpha ? "444alpha"
            : subsampling != "420" ? subsampling
            : Array.Find(Sitings, siting => siting.Location == chromaLocation).Name ?? Sitings[0].Name;
    }

    private static FrameFormat FormatOf(int width, int height, string samples)
    {
        bool isGrey = samples.StartsWith("mono", StringComparison.Ordinal);
        int split = Math.Min(isGrey ? 4 : 3, samples.Length);
        (int X, int Y)? shift = samples[..split] switch
        {
            "mono" or "444" => (0, 0),
            "422" => (1, 0),
            "420" => (1, 1),
            "411" => (2, 0),
            _ => null,
        };
        long? depth = samples[split..] is "" or "jpeg" or "mpeg2" or "paldv" || samples == "444alpha"
            ? 8
            : Numbers.Whole(samples[split..].TrimStart('p'));
        if (shift is not var (x, y) || depth is not (>= 8 and <= 16))
        {
            throw new InvalidDataException("its colour space is none of mono, 420, 422, 444 and 411");
        }

        return new(width, height, isGrey ? Layout.Grey : Layout.Yuv, (int)depth)
        {
            ChromaShiftX = x,
            ChromaShiftY = y,
            HasAlpha = samples == "444alpha",
        };
    }
}
