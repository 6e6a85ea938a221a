using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// What ffmpeg logs of the raw frames that it sends, such as <c>yuv420p(tv, bt709, top first)</c>. It is taken from the
/// first decoded frame, so it is right where a container's header is not, and it is all that a stream tells.
/// </summary>
internal sealed class Banner
{
    private const string RawVideo = ": Video: rawvideo";

    private readonly TaskCompletionSource<string> _line = new();
    private bool _isOutput;

    public string PixelFormat { get; private set; } = "";

    public ColourTags Colour { get; private set; } = new();

    public FieldOrder Fields { get; private set; }

    public Rational? Rate { get; private set; }

    public bool HasAudio { get; private set; }

    public void Add(string line)
    {
        // Another thread's message can break a line before its colon.
        bool isStream = line.StartsWith("[info]   Stream #0:", StringComparison.Ordinal) || line.StartsWith(':');
        _isOutput |= line.Contains("Output #0, nut", StringComparison.Ordinal);
        HasAudio |= isStream && line.Contains(": Audio: ", StringComparison.Ordinal);
        if (_isOutput && isStream && line.Contains(RawVideo, StringComparison.Ordinal))
        {
            _line.TrySetResult(line);
        }
    }

    /// <summary>
    /// Fills the properties. Call it once the stream's header has come, which the log line follows at once.
    /// </summary>
    /// <exception cref="InvalidDataException">ffmpeg did not log it.</exception>
    public void Await(CancellationToken cancellation)
    {
        string line = _line.Task.Wait(TimeSpan.FromSeconds(30), cancellation)
            ? _line.Task.Result
            : throw new InvalidDataException("it does not describe its frames");
        line = line[(line.IndexOf(", ", line.IndexOf(RawVideo, StringComparison.Ordinal), StringComparison.Ordinal)
            + 2)..];
        PixelFormat = line.Split('(', ',')[0];
        string[] traits = line[PixelFormat.Length] == '(' ? line.Split('(', ')')[1].Split(", ") : [];
        Fields = traits.Any(trait => trait.StartsWith("top ", StringComparison.Ordinal)) ? FieldOrder.TopFirst
            : traits.Any(trait => trait.StartsWith("bottom ", StringComparison.Ordinal)) ? FieldOrder.BottomFirst
            : FieldOrder.Progressive;

        // Matrix, primaries and transfer, or one word where all three are the same.
        string[] colour = Array.Find(traits,
            trait => trait is not ("tv" or "pc" or "progressive") && !trait.Contains(' '))?.Split('/') ?? [];
        string? Known(int index) =>
            colour.Length == 0 || colour[index % colour.Length] is "unknown" or "reserved"
                ? null
                : colour[index % colour.Length];
        Colour = new(Array.Find(traits, trait => trait is "tv" or "pc"), Known(0), Known(1), Known(2));
        Rate = RateOf(Array.Find(line.Split(", "), part => part.EndsWith(" fps", StringComparison.Ordinal))?[..^4]);
    }

    // The log rounds to two places, and writes thousands as k.
    private static Rational? RateOf(string? text) =>
        Numbers.Real(text?.Replace("k", "000", StringComparison.Ordinal)) switch
        {
            not (> 0.01 and < 10_000) => null,
            double rate when !double.IsInteger(rate) && Math.Abs(Math.Round(rate) / 1.001 - rate) < 0.006 =>
                new((long)Math.Round(rate) * 1000, 1001),
            double rate => new((long)Math.Round(rate * 100), 100),
        };
}
