namespace VideoDenoise.Filters.Noise;

/// <summary>A noise model's entry in the catalogue, with the kinds of noise that it adds in turn.</summary>
internal sealed record NoiseModel(
    string Name, string Summary, IReadOnlyList<Parameter> Parameters, Func<Arguments, RowNoise[]> Create)
    : Definition(Name, Summary, Parameters);

/// <summary>Every noise model. Parsing, validation and help all come from here.</summary>
internal static class NoiseModels
{
    private static readonly Parameter<double> Sigma =
        Parameter.Number("sigma", 10, 0, 255, "The deviation, in 8-bit levels.");
    private static readonly Parameter<double> Share =
        Parameter.Number("p", 0.1, 0, 1, "The share that is hit: 0.1 is 10%.");
    private static readonly Parameter<double> Level =
        Parameter.Number("level", 10, 0, 100, "Both the deviation and the percentage of pixels hit.");
    private static readonly Parameter<double> Electrons =
        Parameter.Number("electrons", 200, 1, 1_000_000, "How many a white pixel collects: fewer is noisier.");
    private static readonly Parameter<double> Read =
        Parameter.Number("read", 1.5, 0, 1000, "The read noise, in electrons.");
    private static readonly Parameter<double> Row =
        Parameter.Number("row", 0.3, 0, 1000, "The noise that a whole row shares, in electrons.");
    private static readonly Parameter<double> Hot =
        Parameter.Number("hot", 0.0005, 0, 1, "The share of pixels that are stuck at white.");
    private static readonly Parameter<double> Gamma =
        Parameter.Number("gamma", 2.2, 1, 3, "The clip's gamma: 1 for a camera's raw, linear samples.");

    public static IReadOnlyList<NoiseModel> All { get; } =
    [
        new("gaussian", "White Gaussian noise on every sample.", [Sigma],
            given => [new GaussianNoise(given.Get(Sigma))]),
        Impulse("impulse", "Pixels take a random colour.", Impulses.RandomColour),
        Impulse("channel", "Each channel's samples take a random value, apart from the other channels'.",
            Impulses.PerChannel),
        Impulse("saltpepper", "Each channel's samples turn black or white.", Impulses.SaltAndPepper),
        new("mixed", "Gaussian noise, then random-colour impulses, as in the papers.", [Level], Mixed),
        new("lowlight", "A sensor short of light: shot, read and row noise, and hot pixels.",
            [Electrons, Read, Row, Hot, Gamma], LowLight),
    ];

    private static RowNoise[] Mixed(Arguments given) =>
        [new GaussianNoise(given.Get(Level)), new ImpulseNoise(Impulses.RandomColour, given.Get(Level) / 100)];

    private static RowNoise[] LowLight(Arguments given) =>
        [new SensorNoise(given.Get(Electrons), given.Get(Read), given.Get(Row), given.Get(Hot), given.Get(Gamma))];

    private static NoiseModel Impulse(string name, string summary, Impulses kind) =>
        new(name, summary, [Share], given => [new ImpulseNoise(kind, given.Get(Share))]);
}
