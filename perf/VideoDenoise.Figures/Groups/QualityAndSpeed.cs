namespace VideoDenoise.Figures.Groups;

internal sealed class QualityAndSpeed : IFigureGroup
{
    private const string LowLight = "lowlight";

    private static readonly string[] Presets = ["auto:preset=fast", "auto", "auto:preset=best"];
    private static readonly string[] Papers =
        ["rotf", "rlsf", "rotf,rlsf:sigma=50", "mbf", "median", "vmf", "mvmf", "rvmf", "fms"];
    private static readonly string[] Peers = ["hqdn3d", "atadenoise", "fftdnoiz", "dctdnoiz", "nlmeans", "bm3d"];

    public string Name => "chart";

    public string Title => "Quality against speed";

    public string Needs(Bench bench) => bench.Board.PeersPath;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        Board board = bench.Board;
        int longest = bench.Quick ? 2 : 240;

        // Even the quick clip has 16 frames: FFmpeg 5.1's atadenoise never ends on a clip of two.
        string clip = bench.Real.FullHd();

        // auto works on coming frames before it gives the first, which would be most of a short run.
        Contender Ours(string chain, Family family) => new(
            chain, family, Fps(bench, shortest: family == Family.Auto ? longest : 2, longest,
                frames => bench.Tool("denoise", clip, "--discard", "--filter", chain, "--frames", frames)),
            Board.Noises.ToDictionary(noise => noise, noise => board.Score(chain, noise)));
        Contender Peer(string name) => new(
            name, Family.Ffmpeg, Fps(bench, shortest: 2, longest,
                frames =>
                    Job.Ffmpeg("-i", clip, "-frames:v", frames, "-vf", board.PeerFilter(name, LowLight), "-f", "null",
                        "-")),
            Board.Noises.ToDictionary(noise => noise, noise => board.PeerScore(name, noise)));

        Contender[] all = [.. Presets.Select(chain => Ours(chain, Family.Auto)),
            .. Papers.Select(chain => Ours(chain, Family.Papers)), .. Peers.Select(Peer)];
        bench.Tables.Add(["filter", "fps", .. Board.Noises, "mean"], all.Select(one => (string[])
            [$"{(one.Family == Family.Ffmpeg ? "FFmpeg's " : "")}`{one.Name}`",
                one.Fps.ToString(one.Fps < 10 ? "F1" : "F0", null),
                .. Board.Noises.Select(noise => $"{one.Psnr[noise]:F2}"), $"{one.MeanPsnr:F2}"]));

        string path = Path.Combine(Directory.CreateDirectory(bench.Images).FullName, "chart.png");
        Chart.Save(path, all, ("Low-light sensor noise", one => one.Psnr[LowLight]),
            ("Mean of six kinds of noise", one => one.MeanPsnr));
        Console.Error.WriteLine($"Drew {path}.");
        return [];
    }

    // The rates span three decades, so each gets as many frames as take about two seconds, and start-up counts for
    // little. Short runs get a second try, against a busy spell of the machine.
    private static double Fps(Bench bench, int shortest, int longest, Func<string, Job> job)
    {
        int frames = shortest;
        double seconds = job($"{frames}").Seconds();
        while (seconds < 1.5 && frames < longest)
        {
            frames = Math.Min((int)(frames * 2.5 / seconds) + 1, longest);
            seconds = job($"{frames}").Seconds();
        }

        return frames / (seconds < 4 && !bench.Quick ? Math.Min(seconds, job($"{frames}").Seconds()) : seconds);
    }
}
