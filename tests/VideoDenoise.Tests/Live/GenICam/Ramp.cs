using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Live.GenICam;

/// <summary>The simulated camera's Mono8 frames: each sample is x + y + the frame's number, modulo 255.</summary>
internal static class Ramp
{
    public const int Side = 64, Period = 255;

    public static string[] Recording { get; } =
    [
        CameraNetwork.Source, "--size", $"{Side}x{Side}", "--fps", "500", "--filter", "none", "--no-window",
        "--raw-out", "raw.y4m",
    ];

    /// <summary>Waits for about so many frames more than are recorded now.</summary>
    public static void AwaitFrames(this LiveRun run, int frames)
    {
        long recorded = new FileInfo(run.Folder["raw.y4m"]) is { Exists: true } file ? file.Length : 0;
        run.AwaitBytes("raw.y4m", recorded + (long)frames * Side * Side);
    }

    /// <summary>Checks that a recording and each frame in it are whole, and gives their numbers, modulo 255.</summary>
    public static int[] WholeFrames(string path)
    {
        var footage = Footage.Read(path);
        Assert.Null(footage.Damage);
        Assert.All(footage.Frames, frame => Assert.True(frame.AsSpan().SequenceEqual(Frame(frame[0]))));
        return [.. footage.Frames.Select(frame => (int)frame[0])];
    }

    public static int Missing(int[] numbers) =>
        numbers.Zip(numbers[1..], (last, next) => (next - last - 1 + Period) % Period).Sum();

    private static byte[] Frame(int number) =>
        [.. Enumerable.Range(0, Side * Side).Select(at => (byte)((at % Side + at / Side + number) % Period))];
}
