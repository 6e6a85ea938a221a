namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>
/// What one frame shows must stay in that frame. Shapes of random size, angle and sign each show once, as strongly as
/// it takes for a filter that is matched to them to see them at eight times its noise.
/// </summary>
public class BriefEventTests
{
    private const int Side = 48, Across = 4, Down = 3, Frames = 96, Interval = 8;
    private const double Sigma = 8, Visibility = 8;

    private static readonly FrameFormat Grey = Footage.Shape("grey", Across * Side, Down * Side, depth: 12);
    private static readonly Dictionary<string, double> LeastKept = new() { ["spot"] = 0.85, ["disc"] = 0.85, ["line"] = 0.75, ["waves"] = 0.55 };

    public static MatrixTheoryData<string, double> PresetsAndSpeeds => new(["auto:preset=fast", "auto", "auto:preset=best"], [0, 0.2]);

    [Theory]
    [MemberData(nameof(PresetsAndSpeeds))]
    public void RandomShapesAreKeptAndLeaveNoEcho(string chain, double speed) => AssertKept(chain, speed, Visibility, LeastKept);

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void MeasureKeepsThemWholeAndAtHalfTheHeightNearlySo(double speed)
    {
        const string Chain = "auto:preset=measure";
        AssertKept(Chain, speed, Visibility, LeastKept.ToDictionary(kind => kind.Key, _ => 0.88));
        AssertKept(Chain, speed, Visibility / 2, LeastKept.ToDictionary(kind => kind.Key, _ => 0.7));
    }

    [Theory]
    [MemberData(nameof(HarmTests.Presets), MemberType = typeof(HarmTests))]
    public void AFaintFrontIsKeptAndDrawnOnce(string chain)
    {
        const int Start = 24, Speed = 9;
        static double Front(int frame, int x, int y) =>
            -1.3 * Sigma * Math.Exp(-Math.Pow(double.Hypot(x + 40, y - 30) - Speed * (frame - Start), 2) / 3);
        Footage scene = Footage.Scene(Grey, 56, speed: 0).Changed((value, _, _, _, _) => 90 + value / 4);

        Footage cleaned = scene.Changed((value, frame, _, x, y) => value + Front(frame, x, y)).Noisy(Sigma).Cleaned(chain);

        var front = (from frame in Enumerable.Range(Start, 28)
                     from at in Footage.Places(Grey)
                     where Front(frame, at.X, at.Y) < -0.1
                     select (Frame: frame, at.X, at.Y, Height: Front(frame, at.X, at.Y))).ToArray();
        double Share(int lag) => front.Sum(at => at.Height * (cleaned[at.Frame + lag, 0, at.X, at.Y] - scene[at.Frame + lag, 0, at.X, at.Y]))
            / front.Sum(at => at.Height * at.Height);
        Assert.InRange(Share(0), 0.92, 1.12);
        Assert.All([-2, -1, 1, 2], lag => Assert.InRange(Share(lag), -0.1, 0.1));
    }

    private static void AssertKept(string chain, double speed, double visibility, Dictionary<string, double> leastKept)
    {
        Random random = new(11);
        Event[] events = [.. from place in Enumerable.Range(0, Across * Down)
                             from turn in Enumerable.Range(2, Frames / Interval - 3)
                             select Event.Draw(random, LeastKept.Keys.ElementAt((place + turn) % 4), turn * Interval + place % Interval, place, visibility)];
        Dictionary<(int, int), Event> byPlace = events.ToDictionary(shape => (shape.Frame, shape.Place));
        Footage scene = Footage.Scene(Grey, Frames, speed: speed).Changed((value, _, _, _, _) => 90 + value / 4);

        Footage cleaned = scene
            .Changed((value, frame, _, x, y) =>
                value + (byPlace.GetValueOrDefault((frame, y / Side * Across + x / Side))?.Heights[y % Side * Side + x % Side] ?? 0))
            .Noisy(Sigma).Cleaned(chain);

        double Share(Event shape, int lag) => shape.Heights.Select((height, i) =>
        {
            (int x, int y) = (shape.Place % Across * Side + i % Side, shape.Place / Across * Side + i / Side);
            return height * (cleaned[shape.Frame + lag, 0, x, y] - scene[shape.Frame + lag, 0, x, y]);
        }).Sum() / Math.Pow(visibility * Sigma, 2);
        Assert.All(leastKept, kind => Assert.InRange(events.Where(shape => shape.Kind == kind.Key).Average(shape => Share(shape, 0)), kind.Value, 1.12));
        Assert.All([-2, -1, 1, 2], lag => Assert.InRange(events.Average(shape => Share(shape, lag)), -0.1, 0.1));
    }

    private sealed record Event(string Kind, int Frame, int Place, double[] Heights)
    {
        public static Event Draw(Random random, string kind, int frame, int place, double visibility)
        {
            double Between(double low, double high) => low + (high - low) * random.NextDouble();
            (double sin, double cos) = Math.SinCos(Between(0, Math.PI));
            (double width, double size, double period) = (Between(0.7, 1.6), Between(3, 10), Between(4, 12));
            double[] shape = [.. Enumerable.Range(0, Side * Side).Select(i =>
            {
                double x = i % Side - Side / 2 + period % 1, y = i / Side - Side / 2 + size % 1;
                double along = x * cos + y * sin, across = y * cos - x * sin, radius = double.Hypot(x, y);
                return kind switch
                {
                    "spot" => Bell(radius, width + 0.3),
                    "disc" => Math.Clamp(size - radius, 0, 1),
                    "line" => Bell(across, width) * Math.Clamp(1.6 * size + 1 - Math.Abs(along), 0, 1),
                    _ => Math.Cos(Math.Tau * across / period) * Bell(radius, 2 + 0.4 * size),
                };
            })];
            double scale = (random.Next(2) * 2 - 1) * visibility * Sigma / Math.Sqrt(shape.Sum(height => height * height));
            return new(kind, frame, place, [.. shape.Select(height => height * scale)]);
        }

        private static double Bell(double distance, double width) => Math.Exp(-distance * distance / (2 * width * width));
    }
}
