using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Spectral;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

internal enum Preset { Fast, Balanced, Best }

/// <summary>What the user chose, and what each preset makes of it.</summary>
internal sealed record Settings(
    Preset Preset, float Strength, bool HotPixels, bool Impulses, bool Temporal, bool Pattern)
{
    private static readonly Parameter<Preset> PresetParameter =
        Parameter.Choice("preset", Preset.Balanced, "Speed against quality. Only best averages with coming frames.");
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
        "window", "How many frames best filters at once. 0 is 64, or 32 for large frames.", 0,
        "0, 8, 16, 32, 64 or 128",
        text => Bounded.Whole(text, 0, WindowLength.Longest) is { } frames && WindowLength.IsAllowed(frames)
            ? frames
            : null);

    public static Parameter[] Parameters =>
    [
        PresetParameter, StrengthParameter, HotParameter, ImpulsesParameter, PatternParameter, TemporalParameter,
        WindowParameter,
    ];

    /// <summary>The length of the long window, or zero for the usual one.</summary>
    public int Window { get; init; }

    /// <summary>
    /// The side of the squares that each get a motion vector. A small frame has too few large ones to find its motion by.
    /// </summary>
    public int Cell(FrameFormat format) => Preset switch
    {
        Preset.Fast when format.Width * format.Height >= MotionRule.LeastCells * 32 * 32 => 32,
        Preset.Best => 8,
        _ => 16,
    };

    public int FlowSteps => Preset switch { Preset.Fast => 0, Preset.Balanced => 1, _ => 2 };

    /// <summary>One channel hides few impulses from the past, unless large ones have stained a mosaic's colours.</summary>
    public Looks Looks(FrameFormat format) => Preset switch
    {
        Preset.Fast => new(1, 1),
        Preset.Balanced when format.Layout != Layout.Bayer => new(2, 1),
        _ => new(2, 2),
    };

    /// <summary>
    /// Fusion works on DCT blocks, and so yields a first clean picture for shrinkage to go by. That takes three times
    /// as long, which subsampled colour hardly repays.
    /// </summary>
    public bool HasPilot(FrameFormat format, int channel) =>
        Preset == Preset.Best || (Preset == Preset.Balanced && (channel == 0 || !IsSubsampled(format)));

    /// <summary>How many coming frames stand in for the past that a scene's first frame lacks.</summary>
    public int RunUp(float worth) => (int)float.Lerp(2, Preset == Preset.Fast ? 6 : 12, worth);

    public bool HasWindow => Preset == Preset.Best && Temporal;

    /// <summary>
    /// Subsampled colour is smooth, so a still average of it is nearly as good, and fusion drops what has moved too
    /// far.
    /// </summary>
    public bool MovesColour(FrameFormat format) => Preset != Preset.Fast || !IsSubsampled(format);

    public static Settings From(Arguments arguments) => new(
        arguments.Get(PresetParameter), (float)arguments.Get(StrengthParameter),
        arguments.Get(HotParameter), arguments.Get(ImpulsesParameter), arguments.Get(TemporalParameter),
        arguments.Get(PatternParameter))
    { Window = arguments.Get(WindowParameter) };

    private static bool IsSubsampled(FrameFormat format) =>
        format.Layout == Layout.Yuv && format.ChromaShiftX + format.ChromaShiftY > 0;
}
