namespace VideoDenoise.Figures.Groups;

/// <summary>
/// Our PSNR is the mean of 16 draws of the noise, and the reference's is of one. On light impulses a draw moves it by
/// 0.2 dB or more, so those rows can miss; given the same noisy picture, the two agree within 0.01 dB.
/// </summary>
internal sealed class PaperTables : IFigureGroup
{
    private const double Tolerance = 0.3;

    // PSNR as each paper reports it, and as an independent NumPy version of it measured.
    private static readonly Row[] Rows =
    [
        .. Series("rotf", "lena", "impulse:p=", (0.1, "39.78", 39.37), (0.2, "36.47", 36.47), (0.3, "33.19", 33.57)),
        .. Series("rotf", "goldhill", "impulse:p=", (0.1, "37.13", 36.90), (0.2, "34.17", 34.21),
            (0.3, "31.38", 31.72)),
        .. Series("rotf", "parrots", "impulse:p=", (0.1, "38.83", 37.83), (0.2, "36.00", 34.97), (0.3, "32.73", 32.58)),
        .. Series("rotf", "peppers", "impulse:p=", (0.1, "42.24", 34.53), (0.2, "38.50", 32.04), (0.3, "34.03", 29.99)),
        new("rlsf:sigma=50", "lena", "mixed:level=10", "26.6 to 31.0", 30.77),
        new("rlsf", "lena", "mixed:level=30", "23.4 to 26.9", 27.50),
        new("rlsf:sigma=150", "lena", "mixed:level=50", "18.6 to 21.8", 20.1),
        .. Series("mbf", "lena", "mixed:level=", (10, "28.28", 28.62), (20, "26.41", 26.01), (30, "24.55", 22.95)),
        new("mbf:radius=4", "lena", "mixed:level=30", "25.98", 24.16),
        .. Series("median", "lena", "channel:p=", (0.2, "26.72", 30.39), (0.4, "21.86", 23.18)),
        .. Series("rvmf", "lena", "channel:p=", (0.2, "26.44", 29.61), (0.4, "20.92", 22.05)),
        .. Series("mvmf", "lena", "channel:p=", (0.2, "26.28", 29.45), (0.4, "20.76", 21.90)),
        .. Series("vmf", "lena", "channel:p=", (0.2, "25.60", 28.42), (0.4, "19.82", 20.68)),
        .. Series("fms:steps=0", "lena", "saltpepper:p=", (0.1, "40.79", 39.91), (0.5, "31.73", 31.84),
            (0.9, "23.49", 25.35)),
        .. Series("fms", "lena", "saltpepper:p=", (0.1, "44.87", 42.22), (0.5, "36.33", 34.51), (0.9, "26.37", 27.22)),
    ];

    public string Name => "papers";

    public string Title => "The papers' tables";

    public string Needs(Bench bench) => bench.Stills;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        bench.Tables.Add(["filter", "image", "noise", "paper", "reference", "measured"], Rows.Select(row =>
            new[] { $"`{row.Chain}`", row.Image, $"`{row.Noise}`", row.Paper, $"{row.Reference:F2}",
                Measure(row, bench) }));
        return [];
    }

    private static string Measure(Row row, Bench bench)
    {
        string path = Path.Combine(bench.Stills, $"{row.Image}.png");
        if (!File.Exists(path))
        {
            return "no such image";
        }

        Reel truth = Reel.Read(path);
        double psnr = Enumerable.Range(1, bench.Quick ? 1 : 16)
            .Average(seed => truth.Noisy(row.Noise, seed).Filtered(row.Chain).Psnr(truth));
        return Tables.Cell($"{psnr:F2}", Math.Abs(psnr - row.Reference) <= Tolerance);
    }

    private static IEnumerable<Row> Series(
        string chain, string image, string noise, params (double Level, string Paper, double Reference)[] levels) =>
        levels.Select(level => new Row(chain, image, $"{noise}{level.Level}", level.Paper, level.Reference));

    private sealed record Row(string Chain, string Image, string Noise, string Paper, double Reference);
}
