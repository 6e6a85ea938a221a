using System.Globalization;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>How many frames <c>best</c> runs backward over. With none, it averages only the past.</summary>
/// <param name="Frames">A power of two, or zero.</param>
/// <param name="Warning">Why that is fewer than wanted, if it is.</param>
internal readonly record struct WindowLength(int Frames, string? Warning)
{
    public const int Shortest = 8, Longest = 128;

    private const int Usual = 64;

    // Unasked, the window is halved rather than take more than this.
    private const long UsualBytes = 700L << 20;

    // The rest of a job: the runtime, and for each sample both recursions' planes and the frames in the queues.
    private const long FixedBytes = 100L << 20, BytesPerSample = 80;

    // A float for the prediction, and nine for its cell.
    private const double BytesPerPrediction = 4 + 9 * 4 / 16.0;

    /// <summary>How many of a window's predictions are kept. The frames after those only give them a past.</summary>
    public static int Kept(int frames) => 11 * frames / 16;

    public static bool IsAllowed(int frames) => frames == 0 || (frames >= Shortest && int.IsPow2(frames));

    /// <summary>The length that was <paramref name="asked"/> for, or with zero the usual one, as far as it fits.</summary>
    public static WindowLength For(int asked, Workspace space, FilterContext context)
    {
        long samples = space.Each(channel => (long)space.Width(channel) * space.Height(channel)).Sum();
        long Bytes(int frames) =>
            context.Sharers * (frames * space.Format.ByteCount + (long)(Kept(frames) * samples * BytesPerPrediction));
        long Need(int frames) => FixedBytes + context.Sharers * samples * BytesPerSample + Bytes(frames);
        int wanted = asked > 0 ? asked : Bytes(Usual) <= UsualBytes ? Usual : Usual / 2, fitting = wanted;
        while (fitting >= Shortest && Need(fitting) > context.Memory)
        {
            fitting /= 2;
        }

        string lack = string.Create(CultureInfo.InvariantCulture,
            $"A window of {wanted} frames needs about {Need(wanted) >> 20} MB, and {context.Memory >> 20} MB may be used.");
        return fitting == wanted ? new(wanted, null)
            : fitting >= Shortest ? new(fitting, $"{lack} It is shortened to {fitting} frames, which leaves more noise.")
            : new(0, $"{lack} Not even {Shortest} fit, so only past frames are averaged, which leaves more noise.");
    }
}
