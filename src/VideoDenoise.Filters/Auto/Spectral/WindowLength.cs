using System.Globalization;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>How many frames the window holds. With none, the running average is the result.</summary>
/// <param name="Frames">A power of two, or zero.</param>
/// <param name="Excuse">Why that is fewer than wanted, if it is.</param>
internal readonly record struct WindowLength(int Frames, string? Excuse)
{
    public const int Shortest = 8, Longest = 128;

    private const int Usual = 64;

    // Unasked, the window is halved rather than take more than this.
    private const long UsualBytes = 700L << 20;

    // The rest of a job: the runtime, and for each sample the running average's planes and the frames in the queues.
    private const long FixedBytes = 100L << 20, BytesPerSample = 80;

    public static bool IsAllowed(int frames) => frames == 0 || (frames >= Shortest && int.IsPow2(frames));

    /// <summary>The length that was <paramref name="asked"/> for, or with zero the usual one, as far as it fits.</summary>
    public static WindowLength For(int asked, Workspace space, FilterContext context)
    {
        int wanted = asked > 0 ? asked : context.Sharers * Bytes(space, Usual) <= UsualBytes ? Usual : Usual / 2;
        long samples = space.Each(channel => (long)space.Width(channel) * space.Height(channel)).Sum();
        long Need(int frames) => FixedBytes + space.Workers.Threads * Sweep.BytesOfTile(samples, frames)
            + context.Sharers * (samples * BytesPerSample + Bytes(space, frames));
        int fitting = wanted;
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

    /// <summary>Each frame is held as it came, as noisy channels and as an estimate. The oldest have a second one.</summary>
    private static long Bytes(Workspace space, int frames)
    {
        SampleCode code = SampleCode.For(space.Format);
        long Sheets(bool isEstimate) =>
            space.Each(channel => Sheet.BytesFor(space.Width(channel), space.Height(channel), code, isEstimate)).Sum();
        return frames * (space.Format.ByteCount + Sheets(isEstimate: false) + Sheets(isEstimate: true))
            + WindowRule.Short(frames).Length * Sheets(isEstimate: true);
    }
}
