using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace VideoDenoise.Figures.Groups;

internal sealed partial class GenICamRates : IFigureGroup
{
    // The peer holds a rate if it gets this share of the frames whole.
    private const double Held = 0.95;

    private static readonly int[] Rates = [50, 125, 250, 500, 1000, 2000, 4000, 8000, 12_500, 20_000];

    public string Name => "genicam";

    public string Title => "`live genicam: --filter none`, from Aravis's simulated camera";

    public IEnumerable<Figure> Measure(Bench bench) => [Compare(bench, 256, "Mono16"), Compare(bench, 64, "Mono8")];

    private static Figure Compare(Bench bench, int side, string format)
    {
        int seconds = bench.Quick ? 1 : 3;

        // The camera's rate stops at 1,000 fps, but the register behind it does not.
        string[] Features(int rate) =>
        [
            $"Width={side}", $"Height={side}", $"PixelFormat={format}",
            $"AcquisitionFramePeriodRegister={1_000_000 / rate}",
        ];

        int highest = Rates.TakeWhile(rate => PeerFps(Features(rate), 1) >= Held * rate).LastOrDefault();
        if (highest == 0)
        {
            throw new DenoiseException($"arv-camera-test does not hold even {Rates[0]} fps. The machine is too busy.");
        }

        double[] fps = bench.Alternate(
            3, () => OurFps(bench, Features(highest), seconds), () => PeerFps(Features(highest), seconds));
        Figure figure = Figure.AtLeast(
            $"{side}x{side} {format} at {highest:N0} fps, the most that `arv-camera-test` holds: our frames over its",
            100 * fps[0] / fps[1], 95, 100, "%", $"{fps[0]:N0} over {fps[1]:N0} a second");
        bench.Quotes[$"genicam-{side}"] = $"{figure.Measured}, at {highest:N0} fps";
        return figure;
    }

    private static double OurFps(Bench bench, string[] features, int seconds)
    {
        Job live = bench.Tool([
            "live", $"genicam:{SimulatedCamera.Address}", "--filter", "none", "--no-window", "--report", "-",
            "--duration", $"{seconds}", .. features.SelectMany(feature => (string[])["--set", feature])]);
        return (double)JsonNode.Parse(SimulatedCamera.Beside(live).Run())!["frames"]! / seconds;
    }

    // Its first second includes the camera's start, as ours do not.
    private static double PeerFps(string[] features, int seconds)
    {
        Job test = new("arv-camera-test-0.8", "--name", SimulatedCamera.Address,
            "--features", string.Join(' ', features), "--duration", $"{seconds + 1}");
        return EachSecond().Matches(SimulatedCamera.Beside(test).Run()).Skip(1)
            .Select(line => double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty().Average();
    }

    [GeneratedRegex(@"(\d+) frames?/s")]
    private static partial Regex EachSecond();
}
