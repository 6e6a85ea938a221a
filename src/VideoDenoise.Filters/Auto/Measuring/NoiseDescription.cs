using VideoDenoise.Filters.Auto.Blocks;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>Puts noise profiles in the terms that reports use.</summary>
internal static class NoiseDescription
{
    private const int Bands = 4;

    public static MeasuredNoise Of(Layout layout, NoiseProfile[] profiles, double impulseShare, int hotPixels)
    {
        string[] names = layout switch
        {
            Layout.Rgb => ["brightness", "red-blue", "magenta-green"],
            Layout.Yuv => ["y", "u", "v"],
            Layout.Bayer => ["brightness", "columns", "rows", "checker"],
            _ => ["grey"],
        };
        return new(
            Math.Sqrt(profiles.Average(profile => profile.Power)), impulseShare, hotPixels,
            [.. names.Zip(profiles, (name, profile) => Of(name, profile, layout == Layout.Rgb ? MathF.Sqrt(3) : 1))]);
    }

    private static ChannelNoise Of(string name, NoiseProfile profile, float gain) => new(
        name,
        Math.Sqrt(profile.Power),
        [.. profile.Curve.Brightness.Zip(profile.Curve.Power,
            (level, power) => new NoiseAtLevel(level / gain, Math.Sqrt(power)))],
        [.. Enumerable.Range(0, Block.Area).GroupBy(Band, k => profile.Spectrum[k])
            .Select(band => Math.Sqrt(profile.Power * band.Average()))]);

    private static int Band(int k) => Math.Max(k / Block.Size, k % Block.Size) * Bands / Block.Size;
}
