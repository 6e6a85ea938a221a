using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>Puts noise profiles in the terms that reports use.</summary>
internal static class NoiseDescription
{
    private const int Bands = 4;

    public static MeasuredNoise Of(Workspace space, NoiseProfile[] profiles, double impulseShare, int hotPixels)
    {
        Layout layout = space.Format.Layout;
        Units units = space.Units;
        string[] names = layout switch
        {
            Layout.Rgb => ["brightness", "red-blue", "magenta-green"],
            Layout.Yuv => ["y", "u", "v"],
            Layout.Bayer => ["brightness", "columns", "rows", "checker"],
            _ => ["grey"],
        };
        return new(
            units.ToDeviation(Math.Sqrt(profiles.Average(profile => profile.Power))), impulseShare, hotPixels,
            [.. names.Zip(profiles,
                (name, profile) => Of(name, profile, units, layout == Layout.Rgb ? MathF.Sqrt(3) : 1))]);
    }

    private static ChannelNoise Of(string name, NoiseProfile profile, Units units, float gain) => new(
        name,
        units.ToDeviation(Math.Sqrt(profile.Power)),
        [.. profile.Curve.Brightness.Zip(profile.Curve.Power,
            (level, power) => new NoiseAtLevel(units.ToLevel(level / gain), units.ToDeviation(Math.Sqrt(power))))],
        [.. Enumerable.Range(0, Block.Area).GroupBy(Band, k => profile.Spectrum[k])
            .Select(band => units.ToDeviation(Math.Sqrt(profile.Power * band.Average())))]);

    private static int Band(int k) => Math.Max(k / Block.Size, k % Block.Size) * Bands / Block.Size;
}
