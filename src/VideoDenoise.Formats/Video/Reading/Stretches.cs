using System.Text.RegularExpressions;
using System.Threading.Channels;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>A run of frames that the codec gives in one size and pixel format.</summary>
internal sealed record Stretch(string Size, string PixelFormat, Rational? Rate);

/// <summary>
/// Follows a video that changes size or pixel format. NUT says neither for a single frame, but ffmpeg builds its
/// filters anew at each change, and logs what for. The log comes through another pipe than the frames, so the filters
/// also mark their first frame, by an odd time.
/// </summary>
internal sealed partial class Stretches
{
    /// <summary>Half a nanosecond, which leaves the lowest bit for the mark.</summary>
    public const string TimeBase = "1/2000000000";

    public const string MarkingFilter = $"settb={TimeBase},setpts=2*floor(PTS/2)+not(N)";

    // The line is written before the frame is, so this is only for a starved thread.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Channel<Stretch> _logged = Channel.CreateUnbounded<Stretch>();

    public static bool IsMarked(long time) => long.IsOddInteger(time);

    public void Add(LogLine line)
    {
        if (!line.Text.StartsWith("  ", StringComparison.Ordinal)
            && FilterInput().Match(line.Text) is { Success: true, Groups: var found })
        {
            string size = $"{found["width"]}x{found["height"]}";
            _logged.Writer.TryWrite(new(size, found["format"].Value, Numbers.Ratio(found["rate"].Value)));
        }
    }

    /// <summary>The next one, if it has been logged.</summary>
    public Stretch? TryNext() => _logged.Reader.TryRead(out Stretch? stretch) ? stretch : null;

    /// <summary>The next one, whose first frame has come.</summary>
    /// <exception cref="InvalidDataException">ffmpeg did not log it.</exception>
    public Stretch Next(CancellationToken cancellation)
    {
        Task<Stretch> next = _logged.Reader.ReadAsync(CancellationToken.None).AsTask();
        return next.Wait(Patience, cancellation)
            ? next.Result
            : throw new InvalidDataException("ffmpeg does not describe the frames");
    }

    [GeneratedRegex(@"w:(?<width>\d+) h:(?<height>\d+) pixfmt:(?<format>\w+) tb:\S+ fr:(?<rate>\S+)")]
    private static partial Regex FilterInput();
}
