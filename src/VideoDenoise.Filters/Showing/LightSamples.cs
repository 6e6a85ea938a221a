using System.Numerics;

namespace VideoDenoise.Filters.Showing;

/// <summary>
/// The light in a clip, from patches of 3x3 samples of each colour. Their medians set the range, so that hot or dead
/// pixels, rows and columns do not count. Every automatic stretch comes from here.
/// </summary>
/// <param name="recorded">The format of the pictures to come.</param>
/// <param name="grid">The most patches to take across and down each picture.</param>
internal sealed class LightSamples(FrameFormat recorded, int grid = LightSamples.FineGrid) : IDisposable
{
    private const int FineGrid = 256;
    private const int Side = 3;

    // Medians flatten peaks. So the range grows by up to this share at each end, as far as three of a patch reach.
    private const double Headroom = 0.125;

    // This share of the patches may clip at each end. It is small, since sparse particles are often the subject.
    private const double Clipped = 0.0002;

    // The golden ratio shifts each picture's grid to where the earlier ones have looked least.
    private const double GridShift = 0.618034;

    private readonly ColourConverter? _rgb =
        recorded.Layout == Layout.Yuv || recorded.LimitedRange ? ColourConverter.ToRgb(recorded) : null;

    private readonly List<Patch>[] _colours = recorded.Layout == Layout.Grey ? [[]] : [[], [], []];

    private readonly float[] _rows = new float[Side * recorded.Width];
    private int _pictures;

    /// <summary>The levels to look at one picture with: a stretch where that is worth it.</summary>
    public static Levels LevelsToView(Picture picture) =>
        LevelsOf(picture) is var light && light.IsWorthStretching(picture.Format)
            ? light
            : Levels.Whole(picture.Format);

    /// <summary>The levels that fit one picture.</summary>
    public static Levels LevelsOf(Picture picture, int grid = FineGrid)
    {
        using LightSamples light = new(picture.Format, grid);
        light.Add(picture);
        return light.ChooseLevels();
    }

    public void Add(Picture picture)
    {
        picture = _rgb?.Convert(picture) ?? picture;
        double shift = _pictures++ * GridShift % 1;
        for (int colour = 0; colour < _colours.Length; colour++)
        {
            AddColour(picture, colour, shift);
        }
    }

    public Levels ChooseLevels() => ChooseLevels(Vector3.One, black: 0);

    /// <summary>For the light as it is once <paramref name="gains"/> have multiplied what lies above black.</summary>
    public Levels ChooseLevels(Vector3 gains, double black)
    {
        IEnumerable<double> Ends(Func<Patch, float> sample, double share) => _colours.Select(
            (patches, colour) => black + (Quantile(patches.Select(sample), share) - black) * gains[colour]);

        double low = Ends(patch => patch.Median, Clipped).Min(), high = Ends(patch => patch.Median, 1 - Clipped).Max();
        double room = Headroom * (high - low);
        return Levels.Around(
            Math.Max(Ends(patch => patch.Low, Clipped).Min(), low - room),
            Math.Min(Ends(patch => patch.High, 1 - Clipped).Max(), high + room),
            recorded);
    }

    /// <summary>
    /// Gains, to three decimals and with green's at 1. They first make the mean of all that is not saturated grey, and
    /// then that of the patches which are nearly grey by then, so that a large coloured thing tints the rest less.
    /// </summary>
    public Vector3 ChooseGains(Levels sensor)
    {
        const float MostGain = 8, GreyWithin = 1.35f;
        const int Rounds = 6;
        Vector3[] patches =
        [
            .. _colours[0].Zip(_colours[1], _colours[2])
                .Select(same => new Vector3(same.First.Median, same.Second.Median, same.Third.Median))
                .Where(colour => Vector3.LessThanAll(colour, new((float)sensor.High)))
                .Select(colour => colour - new Vector3((float)sensor.Low)),
        ];

        Vector3 gains = Vector3.One;
        for (int round = 0; round < Rounds; round++)
        {
            Vector3[] grey = round == 0 ? patches : Array.FindAll(patches, patch => IsGrey(patch * gains));
            float Sum(int colour) => (float)grey.Sum(patch => (double)patch[colour]);
            Vector3 sum = new(Sum(0), Sum(1), Sum(2));
            gains = Vector3.GreaterThanAll(sum, Vector3.Zero) ? new Vector3(sum.Y) / sum : gains;
        }

        // Light of one colour, as a laser's, cannot be made white.
        return Vector3.Round(Vector3.Clamp(gains, new(1 / MostGain), new(MostGain)) * 1000) / 1000;

        static bool IsGrey(Vector3 colour) =>
            Vector3.LessThanAll(colour, new(GreyWithin * Math.Min(colour.X, Math.Min(colour.Y, colour.Z))));
    }

    public void Dispose() => _rgb?.Dispose();

    private static float Quantile(IEnumerable<float> values, double share)
    {
        // Ordering to pick one element selects it without sorting the rest.
        float[] known = [.. values.Where(float.IsFinite)];
        return known.Length == 0 ? 0 : known.Order().ElementAt((int)Math.Round(share * (known.Length - 1)));
    }

    [MethodImpl(Jit.Hot)]
    private void AddColour(in Picture picture, int colour, double shift)
    {
        bool isMosaic = recorded.Layout == Layout.Bayer;
        (int plane, int step) = isMosaic ? (0, 2) : (colour, 1);
        (int left, int top) = isMosaic ? FirstSite(colour) : (0, 0);
        int width = recorded.Width, height = recorded.Height;
        int[] columns = Places(width / step, shift);
        Span<float> patch = stackalloc float[Side * Side];
        foreach (int y in Places(height / step, shift))
        {
            for (int row = 0; row < Side; row++)
            {
                int inside = Plane.Mirror(top + step * (y + row), height);
                SampleRows.Read(picture, plane, inside, _rows.AsSpan(row * width));
            }

            foreach (int x in columns)
            {
                for (int i = 0; i < patch.Length; i++)
                {
                    patch[i] = _rows[i / Side * width + Plane.Mirror(left + step * (x + i % Side), width)];
                }

                patch.Sort();
                _colours[colour].Add(new(patch[2], patch[patch.Length / 2], patch[^3]));
            }
        }
    }

    private int[] Places(int length, double shift)
    {
        int room = Math.Max(length - Side + 1, 1), count = Math.Min(room, grid);
        return [.. Enumerable.Range(0, count).Select(i => (int)((i + shift) * room / count))];
    }

    private (int X, int Y) FirstSite(int colour) => Enumerable.Range(0, 4)
        .Select(site => (X: site % 2, Y: site / 2))
        .First(site => Demosaicing.PlaneAt(recorded.Pattern, site.X, site.Y) == colour);

    /// <summary>The third darkest sample, the median and the third brightest.</summary>
    private readonly record struct Patch(float Low, float Median, float High);
}
