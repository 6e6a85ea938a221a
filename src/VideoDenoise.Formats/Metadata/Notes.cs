using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Metadata;

/// <summary>
/// What a file has no field for, as one tag of ours that we read back: <c>rate=90000/1 bits=14</c>. Unknown words are
/// passed over, so that later versions can add some.
/// </summary>
internal sealed record Notes
{
    // The history is passed on, and must fit FFmpeg's command line.
    private const int LongestStep = 2000, MostSteps = 12;
    private const string Unknown = "unknown";

    /// <summary>The true rate of frames that the file times at another, or rounds.</summary>
    public Rational? Rate { get; init; }

    /// <summary>See <see cref="ClipDetails.RecordedRate"/>.</summary>
    public Rational? Recorded { get; init; }

    /// <summary>See <see cref="ClipDetails.OriginalRate"/>.</summary>
    public Rational? Original { get; init; }

    /// <summary>See <see cref="ClipDetails.IsUntimed"/>.</summary>
    public bool IsUntimed { get; init; }

    /// <summary>The real depth of samples that are stored in a deeper format.</summary>
    public int? Bits { get; init; }

    /// <summary>By how many bits those samples were moved up.</summary>
    public int Shift { get; init; }

    public BayerPattern? Bayer { get; init; }

    public string? Range { get; init; }

    public string? Matrix { get; init; }

    public FieldOrder Fields { get; init; }

    /// <summary>How many planes a frame has, where each is a page of a TIFF stack.</summary>
    public int? Planes { get; init; }

    /// <summary>The names of an array's axes above those of a frame, slowest first.</summary>
    public string? Axes { get; init; }

    /// <summary>See <see cref="ClipDetails.History"/>.</summary>
    public IReadOnlyList<Processing> History { get; init; } = [];

    public PartRecord? Part { get; init; }

    public TriggerMark? Trigger { get; init; }

    /// <summary>The history, and the rates that an output has no other place for.</summary>
    public static Notes Of(ClipInfo clip, Rational? playbackRate)
    {
        ClipDetails details = clip.Details;
        Notes notes = new()
        {
            Original = details.OriginalRate,
            IsUntimed = clip.TrueRate is null,
            History = details.History,
            Part = details.Part,
            Trigger = details.Trigger,
        };
        return playbackRate is { } playback && playback != clip.Rate
            ? notes with { Original = clip.TrueRate }
            : notes with { Recorded = details.RecordedRate };
    }

    /// <summary>The same, and what a file of plain arrays cannot say of its samples.</summary>
    public static Notes Of(ClipInfo clip, Rational? playbackRate, FrameFormat stored) =>
        Of(clip, playbackRate) with
        {
            Rate = playbackRate ?? (clip.RateIsKnown ? clip.Rate : null),
            IsUntimed = clip.TrueRate is null && (clip.RateIsKnown || playbackRate is not null),
            Bits = stored.BitDepth is 8 or 16 or 32 ? null : stored.BitDepth,
            Bayer = stored.Layout == Layout.Bayer ? stored.Pattern : null,
            Range = stored.LimitedRange ? "tv" : null,
            Fields = stored.Fields,
        };

    public static Notes Parse(string? text)
    {
        IEnumerable<string> Fields(string key) => (text ?? "").Split(' ')
            .Where(word => word.StartsWith(key + "=", StringComparison.Ordinal))
            .Select(word => word[(key.Length + 1)..]);
        string? Field(string key) => Fields(key).FirstOrDefault();
        Rational? Speed(string key) => Numbers.Ratio(Field(key)) is { } rate && Limits.IsRate(rate) ? rate : null;

        IEnumerable<string> steps = Fields("by").Where(word => word.Length <= LongestStep);
        return new()
        {
            Rate = Speed("rate"),
            Recorded = Speed("recorded"),
            Original = Speed("original"),
            IsUntimed = Field("original") == Unknown,
            Bits = Numbers.Whole(Field("bits")) is > 8 and < 16 and long bits ? (int)bits : null,
            Shift = Numbers.Whole(Field("shift")) is > 0 and < 8 and long shift ? (int)shift : 0,
            Bayer = Array.IndexOf(Enum.GetNames<BayerPattern>(), Field("bayer")) is >= 0 and int pattern
                ? (BayerPattern)pattern
                : null,
            Range = Field("range") is "pc" or "tv" ? Field("range") : null,
            Matrix = ColourNames.Of(ColourNames.Matrix(Field("matrix"))),
            Fields = (FieldOrder)Math.Max(Array.IndexOf(Enum.GetNames<FieldOrder>(), Field("fields")), 0),
            Planes = Numbers.Whole(Field("planes")) is >= 2 and <= 4 and long planes ? (int)planes : null,
            Axes = Field("axes") is [_, ..] axes && axes.All("QTZC".Contains) ? axes : null,
            History = [.. steps.TakeLast(MostSteps).Select(Processing.Parse)],
            Part = Field("part") is { } part ? PartRecord.Parse(part) : null,
            Trigger = (Numbers.Whole(Field("trigger")), Numbers.Real(Field("before")))
                is ( >= 0 and long frame, >= 0 and < 1e9 and double before)
                ? new(frame, before)
                : null,
        };
    }

    /// <summary>A file's details, with those that only these notes hold.</summary>
    public ClipDetails Apply(ClipDetails details) => details with
    {
        RecordedRate = Recorded,
        OriginalRate = Original,
        IsUntimed = IsUntimed,
        History = History,
        Part = Part,

        // Where a rate is noted, it alone times the frames.
        Camera = Trigger is not var (frame, seconds) ? details.Camera : details.Camera with
        {
            TriggerFrame = frame,
            SecondsAfterTrigger = 0 - (Rate is { } rate ? frame / (Original ?? rate).Value : seconds),
        },
    };

    /// <summary>The frames that a file's grey or RGB arrays stand for, but for their depth.</summary>
    public FrameFormat Apply(FrameFormat format)
    {
        if (format.PlaneCount == 1 && Planes is { } planes)
        {
            format = format with { Layout = planes >= 3 ? Layout.Rgb : Layout.Grey, HasAlpha = planes % 2 == 0 };
        }
        else if (format.PlaneCount == 1 && Bayer is { } pattern)
        {
            format = format with { Layout = Layout.Bayer, Pattern = pattern };
        }

        return format with { LimitedRange = format.Layout == Layout.Grey && Range == "tv", Fields = Fields };
    }

    /// <summary>Empty where there is nothing to note.</summary>
    public override string ToString()
    {
        (string Key, object? Value)[] fields =
        [
            ("rate", Rate?.Narrow()), ("recorded", Recorded?.Narrow()),
            ("original", IsUntimed ? Unknown : Original?.Narrow()),
            ("bits", Bits), ("shift", Shift == 0 ? null : Shift),
            ("bayer", Bayer), ("range", Range), ("matrix", Matrix),
            ("fields", Fields == FieldOrder.Progressive ? null : Fields), ("planes", Planes), ("axes", Axes),
            .. History.Select(step => ("by", step.ToWord())),
            ("part", Part?.ToWord()),
            ("trigger", Trigger?.Frame), ("before", Trigger?.Seconds.ToText(9)),
        ];
        return string.Join(' ',
            fields.Where(field => field.Value is not null).Select(field => $"{field.Key}={field.Value}"));
    }
}
