using System.Text.RegularExpressions;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>Times that are written with hours and minutes.</summary>
internal static partial class Timecode
{
    /// <summary>Reads one such as <c>01:02:03.5</c>.</summary>
    public static double? Seconds(string? text) => text?.Split(':') is [var hours, var minutes, var seconds]
        ? 3600 * Numbers.Real(hours) + 60 * Numbers.Real(minutes) + Numbers.Real(seconds)
        : null;

    /// <summary>The SMPTE timecode some frames after another; null where that is none at this rate.</summary>
    public static string? Advance(string timecode, long frames, Rational rate)
    {
        Match match = Smpte().Match(timecode);
        long perSecond = (long)Math.Round(rate.Value);
        if (!match.Success || perSecond == 0)
        {
            return null;
        }

        // Drop-frame counting skips the first numbers of each minute but every tenth: two of them at 29.97 fps.
        string separator = match.Groups["separator"].Value;
        long skipped = separator == ":" ? 0 : perSecond / 30 * 2;
        long Field(string name) => Numbers.Whole(match.Groups[name].Value) ?? 0;

        long minutes = 60 * Field("hours") + Field("minutes");
        long count = (60 * minutes + Field("seconds")) * perSecond + Field("frames") + frames
            - skipped * (minutes - minutes / 10);

        long perShortMinute = 60 * perSecond - skipped;
        (long tens, long rest) = Math.DivRem(count, 10 * perShortMinute + skipped);
        long number = count + skipped * (9 * tens + Math.Max(rest - skipped, 0) / perShortMinute);
        (long seconds, long frame) = Math.DivRem(number, perSecond);
        return $"{seconds / 3600 % 24:00}:{seconds / 60 % 60:00}:{seconds % 60:00}{separator}{frame:00}";
    }

    [GeneratedRegex(@"^(?<hours>\d\d):(?<minutes>\d\d):(?<seconds>\d\d)(?<separator>[:;.])(?<frames>\d{2,7})$")]
    private static partial Regex Smpte();
}
