namespace VideoDenoise.Figures.Groups;

internal sealed class AutoLeads : IFigureGroup
{
    public string Name => "board";

    public string Title => "`auto`'s lead over FFmpeg's tuned filters";

    public string Needs(Bench bench) => bench.Board.PeersPath;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        Board board = bench.Board;
        IEnumerable<string[]> Lead(string chain, string rival, Func<string, double> rivalScore, double[]? must = null)
        {
            double[] leads = [.. Board.Noises.Select(noise => board.Score(chain, noise) - rivalScore(noise))];
            yield return [$"`{chain}` over {rival}",
                .. leads.Select((lead, i) => Tables.Cell($"{lead:+0.00;-0.00}", must is null || lead >= must[i]))];
            if (must is not null)
            {
                yield return Bar("must", must);
            }
        }

        bench.Tables.Add(["dB", .. Board.Noises],
        [
            .. Lead("auto", "FFmpeg's best", board.BestPeerScore, [0.5, 1.2, 9, 5.5, 3, 2.3]),
            Bar("aim", [1.5, 2.2, 13, 8, 4.5, 4]),
            .. Lead("auto:preset=best", "`auto`", noise => board.Score("auto", noise), [0.5, 0.5, 0, 0, 0, 0]),
            .. Lead("auto:preset=fast", "`hqdn3d`", noise => board.PeerScore("hqdn3d", noise),
                [1.5, 1.5, 1.5, 1.5, 1.5, 1.5]),
            .. Lead("auto:preset=fast", "FFmpeg's best", board.BestPeerScore),
        ]);
        foreach (string preset in (string[])["fast", "balanced", "best"])
        {
            string chain = preset == "balanced" ? "auto" : $"auto:preset={preset}";
            foreach (string noise in Board.Noises)
            {
                double lead = board.Score(chain, noise) - board.BestPeerScore(noise);
                bench.Quotes[$"{preset}-{noise}"] = $"{lead:+0.0;-0.0}";
            }
        }

        return [];
    }

    private static string[] Bar(string name, double[] leads) => [$"*{name}*", .. leads.Select(lead => $"*+{lead}*")];
}
