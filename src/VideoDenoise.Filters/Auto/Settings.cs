using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Motion;

namespace VideoDenoise.Filters.Auto;

internal enum Preset { Fast, Balanced, Best, Measure }

/// <summary>What the user chose, and what each preset makes of it.</summary>
internal sealed record Settings(
    Preset Preset, float Strength, bool HotPixels, bool Impulses, bool Temporal, bool Pattern)
{
    private const double Greatest = 1e9;

    private static readonly Parameter<Preset> PresetParameter =
        Parameter.Choice("preset", Preset.Balanced,
            "Speed against quality. Only best averages with coming frames. measure removes less, and keeps faint subjects whole.");
    private static readonly Parameter<double> StrengthParameter =
        Parameter.Number("strength", 1, 0, 4, "Multiplies the measured noise: less keeps grain, more smooths.");
    private static readonly Parameter<bool> HotParameter = Parameter.Switch("hot", true,
        "Repairs hot and dead pixels. Turn off if single bright pixels that stand still are your subject.");
    private static readonly Parameter<bool> ImpulsesParameter =
        Parameter.Switch("impulses", true, "Removes specks of one pixel. Turn off if they are your subject.");
    private static readonly Parameter<bool> PatternParameter = Parameter.Switch("pattern", true,
        "Removes the sensor's fixed pattern. Turn off if faint, random stripes or grain that stand still "
            + "are your subject.");
    private static readonly Parameter<bool> TemporalParameter =
        Parameter.Switch("temporal", true, "Averages along motion over time. Turn off to keep frames independent.");

    private static readonly Parameter<int> WindowParameter = new(
        "window", "How many coming frames best looks at. 0 is 64, or 32 for large frames.", 0,
        "0, 8, 16, 32, 64 or 128",
        text => Bounded.Whole(text, 0, WindowLength.Longest) is { } frames && WindowLength.IsAllowed(frames)
            ? frames
            : null);

    private static readonly Parameter<double> ChromaParameter =
        Parameter.Number("chroma", 1, 0, 4, "Multiplies the strength for colour.");
    private static readonly Parameter<double> SigmaParameter = Parameter.Number(
        "sigma", 0, 0, Greatest, "The noise's deviation in counts, in place of the measure. 0 measures it.");
    private static readonly Parameter<double> GainParameter = Parameter.Number(
        "gain", 0, 0, Greatest, "The camera's counts for an electron, in place of the measure. 0 measures the noise.");
    private static readonly Parameter<double> ReadParameter =
        Parameter.Number("read", 0, 0, Greatest, "With gain: the read noise in electrons.");
    private static readonly Parameter<double> BlackParameter =
        Parameter.Number("black", 0, -Greatest, Greatest, "With gain: the counts of a pixel that has had no light.");

    public static Parameter[] Parameters =>
    [
        PresetParameter, StrengthParameter, HotParameter, ImpulsesParameter, PatternParameter, TemporalParameter,
        WindowParameter, ChromaParameter, SigmaParameter, GainParameter, ReadParameter, BlackParameter,
    ];

    /// <summary>How many frames <c>best</c> runs backward over, or zero for the usual number.</summary>
    public int Window { get; init; }

    public float Chroma { get; init; } = 1;

    /// <summary>What the user knows of the noise, or null to measure it.</summary>
    public KnownNoise? Known { get; init; }

    public CausalGates Gates => Preset switch
    {
        Preset.Fast => CausalGates.Fast,
        Preset.Measure => CausalGates.Measure,
        _ => CausalGates.Balanced,
    };

    /// <summary>See <see cref="HalvedColour"/>.</summary>
    public bool HalvesColour(FrameFormat format) =>
        Temporal && Preset != Preset.Best && format is { Layout: Layout.Yuv, ChromaShiftX: 1 };

    public SearchGrid Search => Preset switch
    {
        Preset.Fast => new(1, 16),
        Preset.Balanced or Preset.Measure => new(1, 8),
        _ => new(0, 16),
    };

    public float StrengthOf(int channel) => channel == 0 ? Strength : Strength * Chroma;

    /// <summary>One channel hides few impulses from the past, unless large ones have stained a mosaic's colours.</summary>
    public Looks Looks(FrameFormat format) => Preset switch
    {
        Preset.Fast => new(1, 1),
        Preset.Balanced or Preset.Measure when format.Layout != Layout.Bayer => new(2, 1),
        _ => new(2, 2),
    };

    public static Settings From(Arguments arguments) => new(
        arguments.Get(PresetParameter), (float)arguments.Get(StrengthParameter),
        arguments.Get(HotParameter), arguments.Get(ImpulsesParameter), arguments.Get(TemporalParameter),
        arguments.Get(PatternParameter))
    { Window = arguments.Get(WindowParameter), Chroma = (float)arguments.Get(ChromaParameter), Known = KnownFrom(arguments) };

    private static KnownNoise? KnownFrom(Arguments arguments) =>
        (arguments.Get(SigmaParameter), arguments.Get(GainParameter), arguments.Get(ReadParameter), arguments.Get(BlackParameter)) switch
        {
            (0, 0, 0, 0) => null,
            (var sigma, 0, 0, 0) => new(sigma, 0, 0),
            (0, > 0 and var gain, var read, var black) => new(gain * read, gain, black),
            _ => throw new UsageException("auto takes either sigma, or gain with read and black, such as auto:gain=4:read=1.5:black=100."),
        };
}
