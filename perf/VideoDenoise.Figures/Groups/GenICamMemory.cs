namespace VideoDenoise.Figures.Groups;

internal sealed class GenICamMemory : IFigureGroup
{
    public string Name => "genicam-long";

    public string Title => "ten minutes of `live genicam:`, from Aravis's simulated camera";

    public bool IsSlow => true;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int seconds = bench.Quick ? 20 : 600;
        Job live = bench.Tool(
            "live", $"genicam:{SimulatedCamera.Address}", "--size", "128x128", "--pixel-format", "Mono16",
            "--fps", "100", "--no-window", "--quiet", "--duration", $"{seconds}",
            "--timings", bench.Scratch("genicam.csv"));
        Job run = SimulatedCamera.Beside(live, lostPacketsIn1000: 1) with { Hang = TimeSpan.FromSeconds(seconds + 60) };
        List<double> peaks = run.MegabytesBySecond();
        (double early, double late) = (peaks[peaks.Count / 10], peaks.Max());
        bench.Quotes["genicam-memory"] = $"{early:F0} MB after one minute, {late:F0} MB after ten";
        yield return Figure.AtMost(
            $"`auto`, 128x128 Mono16 at 100 fps, with packet loss: peak memory after {seconds} s, over a tenth as long",
            late / early, 1.1, 1, "x", $"{late:F1} MB over {early:F1} MB");
    }
}
