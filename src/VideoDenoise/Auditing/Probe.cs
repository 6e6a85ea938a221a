namespace VideoDenoise.Auditing;

internal enum ProbeKind { Spot, Line, Front, Pulse, Vibration, Diffusing }

/// <summary>A known subject, to be added to a clip.</summary>
/// <param name="Kind">Its shape and course.</param>
/// <param name="Visibility">What a filter that is matched to it sees in one frame, over its noise. For a swing, at its peak.</param>
/// <param name="Frequency">In cycles a frame, if it swings.</param>
internal sealed record Probe(ProbeKind Kind, int Visibility, double? Frequency)
{
    public static IReadOnlyList<int> Visibilities { get; } = [2, 4, 8, 16];

    /// <summary>Those that differ only in their visibility follow one another.</summary>
    public static IReadOnlyList<Probe> All { get; } =
    [
        .. from kind in Enum.GetValues<ProbeKind>()
           from frequency in FrequenciesOf(kind)
           from visibility in Visibilities
           select new Probe(kind, visibility, frequency),
    ];

    public string Name => Kind.ToString().ToLowerInvariant();

    /// <summary>It stays in its place from frame to frame, so only its first and last can show an echo.</summary>
    public bool Lasts => Kind >= ProbeKind.Pulse;

    private static double?[] FrequenciesOf(ProbeKind kind) => kind switch
    {
        ProbeKind.Pulse => [0.06],
        ProbeKind.Vibration => [0.03, 0.1, 0.22, 0.45],
        _ => [null],
    };
}
