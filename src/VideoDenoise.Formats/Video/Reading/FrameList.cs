using System.Text;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>A video file's frames, as found by reading all of it without decoding any.</summary>
/// <param name="Count">An edit list's discarded frames do not count.</param>
/// <param name="Ticks">
/// Their times in the container, as they are shown. Null where some have none, or share one, or a clock starts again.
/// </param>
/// <param name="Error">The first that ffprobe met.</param>
internal sealed record FrameList(long Count, long[]? Ticks, string? Error)
{
    // No codec stores a frame so far from where it is shown.
    private const int MostReordering = 64;

    public static FrameList Of(string path, CancellationToken cancellation)
    {
        string[] question = ["-select_streams", "V:0", "-show_entries", "packet=pts,flags", "-of", "csv=p=0"];
        (byte[] answer, string? error) = Probe.Ask(path, question, cancellation);
        List<long?> stored = [];
        foreach (Range line in answer.AsSpan().Split((byte)'\n'))
        {
            if (Encoding.ASCII.GetString(answer.AsSpan(line)).Split(',') is [var time, ['K' or '_', '_', ..], ..])
            {
                stored.Add(Numbers.Whole(time));
            }
        }

        return new(stored.Count, stored.Contains(null) ? null : Ordered([.. stored.OfType<long>()]), error);
    }

    private static long[]? Ordered(long[] ticks)
    {
        int[] places = [.. Enumerable.Range(0, ticks.Length)];
        Array.Sort(ticks, places);
        bool IsSound(int i) => Math.Abs(places[i] - i) <= MostReordering && (i == 0 || ticks[i] > ticks[i - 1]);
        return Enumerable.Range(0, ticks.Length).All(IsSound) ? ticks : null;
    }
}
