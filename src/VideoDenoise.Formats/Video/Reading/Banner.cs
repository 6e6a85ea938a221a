using System.Text.RegularExpressions;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// What ffmpeg logs of its input, and of the raw frames that it sends, such as <c>yuv420p(tv, bt709, top first)</c>.
/// That is taken from the first decoded frame, so it is right where a container's header is not, and it is all that a
/// stream tells.
/// </summary>
internal sealed partial class Banner
{
    private const string Video = ": Video: ", RawVideo = Video + "rawvideo";

    private readonly TaskCompletionSource<string> _outputLine = new();
    private bool _isOutput;
    private int _videosListed;

    public string PixelFormat { get; private set; } = "";

    /// <summary>FFmpeg's name for the input video's codec.</summary>
    public string Codec { get; private set; } = "";

    public ColourTags Colour { get; private set; } = new();

    public FieldOrder Fields { get; private set; }

    public bool HasAudio { get; private set; }

    /// <summary>The input's, in seconds, where it has an end.</summary>
    public double? Duration { get; private set; }

    /// <summary>The angle of the video's display matrix, if it has one. The log does not say if it mirrors.</summary>
    public int? Rotation { get; private set; }

    public void Add(LogLine line)
    {
        // Another thread's message can break a line before its colon.
        bool isStream = line.Text.StartsWith("  Stream #0:", StringComparison.Ordinal) || line.Text.StartsWith(':');
        _isOutput |= line.Says("Output #0, nut");
        if (_isOutput)
        {
            if (isStream && line.Says(RawVideo))
            {
                _outputLine.TrySetResult(line.Text);
            }
        }
        else if (isStream)
        {
            HasAudio |= line.Says(": Audio: ");
            if (line.Says(Video) && !line.Says("(attached pic)") && _videosListed++ == 0)
            {
                Codec = line.Text.Split(Video)[1].Split(' ', ',')[0];
            }
        }
        else if (DurationLine().Match(line.Text) is { Success: true } duration)
        {
            Duration = Timecode.Seconds(duration.Groups[1].Value);
        }
        else if (_videosListed == 1 && RotationLine().Match(line.Text) is { Success: true } rotation)
        {
            Rotation = (int)Math.Round(Numbers.Real(rotation.Groups[1].Value) ?? 0);
        }
    }

    /// <summary>Fills the properties. Call it once the frames' header has come: the log follows it.</summary>
    /// <exception cref="InvalidDataException">ffmpeg did not log it.</exception>
    public void Await(CancellationToken cancellation)
    {
        if (!_outputLine.Task.Wait(TimeSpan.FromSeconds(30), cancellation))
        {
            throw new InvalidDataException("it does not describe its frames");
        }

        GroupCollection described = Description().Match(_outputLine.Task.Result).Groups;
        PixelFormat = described["format"].Value;
        string[] traits = described["traits"].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries);
        Fields = traits.Any(trait => trait.StartsWith("top ", StringComparison.Ordinal)) ? FieldOrder.TopFirst
            : traits.Any(trait => trait.StartsWith("bottom ", StringComparison.Ordinal)) ? FieldOrder.BottomFirst
            : FieldOrder.Progressive;
        Colour = ColourOf(traits);
    }

    // Matrix, primaries and transfer, or one word where all three are the same. The chroma's place follows the fields.
    private static ColourTags ColourOf(string[] traits)
    {
        static bool IsRange(string trait) => trait is "tv" or "pc";
        static bool IsFieldOrder(string trait) => trait == "progressive" || trait.Contains(" first");

        string[] names = traits.TakeWhile(trait => !IsFieldOrder(trait))
            .FirstOrDefault(trait => !IsRange(trait) && !trait.Contains(' ') && !ChromaPlace().IsMatch(trait))
            ?.Split('/') ?? ["unknown"];
        string? Known(int index) => names[index % names.Length] is not ("unknown" or "reserved") and var name
            ? name
            : null;

        return new(Array.Find(traits, IsRange), Known(0), Known(1), Known(2));
    }

    [GeneratedRegex(RawVideo + @".*?, (\d+ reference frames?, )?(?<format>\w+)(\((?<traits>.*?)\))?, \d+x\d+")]
    private static partial Regex Description();

    [GeneratedRegex("^(top|bottom)?(left|center)?$")]
    private static partial Regex ChromaPlace();

    [GeneratedRegex(@"^  Duration: ([\d:.]+),")]
    private static partial Regex DurationLine();

    [GeneratedRegex(@"^ +(?:displaymatrix|Display Matrix): rotation of (\S+) degrees")]
    private static partial Regex RotationLine();
}
