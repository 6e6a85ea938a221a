using System.Text.Json.Nodes;

namespace VideoDenoise.Figures.Harness;

/// <summary>
/// Real clips under six kinds of noise, which <c>board.py</c> makes, and the scores of FFmpeg's filters on them from
/// <paramref name="peersPath"/>. Each of those was tuned against the very clip's truth. A score is the clips' mean
/// PSNR.
/// </summary>
internal sealed class Board(string peersPath, string folder, bool quick)
{
    private readonly Dictionary<string, Reel> _reels = [];
    private readonly Dictionary<(string Chain, string Noise), double> _scores = [];

    public static IReadOnlyList<string> Noises { get; } =
        ["gauss10", "gauss25", "impulse10", "mixed10", "mixed30", "lowlight"];

    public string PeersPath => peersPath;

    /// <summary>The clips without noise.</summary>
    public IEnumerable<Reel> Truths => Clips.Select(clip => Read($"{clip}-{Noises[0]}-truth"));

    private JsonNode Peers => field ??= JsonNode.Parse(File.ReadAllText(peersPath))!;

    private IEnumerable<string> Clips =>
        Peers[Noises[0]]!.AsObject().Select(clip => clip.Key).Take(quick ? 1 : int.MaxValue);

    public double Score(string chain, string noise)
    {
        if (!_scores.TryGetValue((chain, noise), out double score))
        {
            _scores[(chain, noise)] = score =
                Clips.Average(clip => Read($"{clip}-{noise}").Filtered(chain).Psnr(Read($"{clip}-{noise}-truth")));
        }

        return score;
    }

    public double PeerScore(string peer, string noise) =>
        Clips.Average(clip => (double)Peers[noise]![clip]![peer]!["psnr"]!);

    /// <summary>The score of whichever peer is best on each clip.</summary>
    public double BestPeerScore(string noise) =>
        Clips.Average(clip => Peers[noise]![clip]!.AsObject().Max(peer => (double)peer.Value!["psnr"]!));

    /// <summary>A peer as it was tuned for the first clip, without the prefilter and conversions around it.</summary>
    public string PeerFilter(string peer, string noise) =>
        ((string)Peers[noise]![Clips.First()]![peer]!["filter"]!).Split(',')
            .Single(step => step.StartsWith(peer, StringComparison.Ordinal));

    private Reel Read(string name)
    {
        if (!Directory.Exists(folder))
        {
            new Job(
                "/usr/bin/python3", "-B", Path.Combine(Path.GetDirectoryName(Path.GetFullPath(peersPath))!, "board.py"),
                "--peers", peersPath, "--keep", folder).Run();
        }

        return _reels[name] = _reels.GetValueOrDefault(name) ?? Reel.Read(Path.Combine(folder, $"{name}.mkv"));
    }
}
