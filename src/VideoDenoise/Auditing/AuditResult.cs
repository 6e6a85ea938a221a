using System.Drawing;
using VideoDenoise.Filters.Auto;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Auditing;

/// <summary>What an audit found.</summary>
internal sealed record AuditResult(string Input, ClipInfo Clip, IReadOnlyList<string> Chains, IReadOnlyList<ProbeResult> Probes)
{
    public required Rectangle Window { get; init; }

    public required long First { get; init; }

    public required int Frames { get; init; }

    /// <summary>Of the brightness, in counts.</summary>
    public required double Sigma { get; init; }

    /// <summary>What was wrong with the input, if the excerpt came to it.</summary>
    public required string? Damage { get; init; }

    /// <summary>Each has one probe at every visibility.</summary>
    public IEnumerable<ProbeResult[]> Series => Probes.Chunk(Probe.Visibilities.Count);

    /// <summary>A preset's name, or the chain itself.</summary>
    public string NameOf(int chain) =>
        Enum.GetValues<Preset>().Any(preset => AutoFilter.ChainOf(preset) == Chains[chain]) ? Chains[chain].Split('=')[^1] : Chains[chain];

    /// <summary>In hertz, where the clip's rate is known.</summary>
    public double? HertzOf(Probe probe) => Clip.TrueRate is { } rate ? probe.Frequency * rate.Numerator / rate.Denominator : null;
}

/// <summary>What became of one probe.</summary>
/// <param name="Probe">Which.</param>
/// <param name="Height">Its typical peak in counts. For a vibration, its amplitude in pixels.</param>
/// <param name="Survivals">One for each chain.</param>
/// <param name="Pictures">Of one instance: alone, in the raw frame, and after each chain. None if it was not tried.</param>
/// <param name="PictureSize">Theirs.</param>
internal sealed record ProbeResult(Probe Probe, double Height, IReadOnlyList<Survival> Survivals, IReadOnlyList<float[]> Pictures, Size PictureSize);
