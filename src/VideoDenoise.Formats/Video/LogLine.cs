using System.Text.RegularExpressions;

namespace VideoDenoise.Formats.Video;

/// <summary>A line of FFmpeg's log, such as <c>[h264 @ 0x55d0] [error] no frame!</c>.</summary>
/// <param name="Source">The decoder, demuxer or filter that speaks; empty for the program itself.</param>
/// <param name="Level">Empty where the line goes on from one that another thread's message broke.</param>
/// <param name="Text">The rest, with its indentation.</param>
internal sealed partial record LogLine(string Source, string Level, string Text)
{
    public bool IsError => Level is "error" or "fatal" or "panic";

    /// <summary>Such lines quote a file's name and tags, which may say anything.</summary>
    public bool IsInformation => Level is "info" or "verbose";

    /// <summary>The text as a part of a message of ours, which names the file better than ffmpeg does.</summary>
    public string Message => Text.StartsWith("file:", StringComparison.Ordinal) ? Cause : Text.Trim(' ', '.');

    /// <summary>What follows the last colon, which is where the system's own words stand.</summary>
    public string Cause => Text[(Text.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim(' ', '.');

    public static LogLine Parse(string line)
    {
        Match prefix = Prefix().Match(line);
        return new(prefix.Groups["source"].Value, prefix.Groups["level"].Value, line[prefix.Length..]);
    }

    public bool Says(params ReadOnlySpan<string> phrases)
    {
        foreach (string phrase in phrases)
        {
            if (Text.Contains(phrase, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(@"^(\[(?<source>[^\]]*) @ \w+\] )*\[(?<level>[a-z]+)\] ")]
    private static partial Regex Prefix();
}
