using System.Text.RegularExpressions;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Parts;

[UsesFfmpeg]
public sealed class VideoPartTests : PartsFixture
{
    // The rate does not fit milliseconds, and the second part is far enough in to be sought.
    [Theory, TakesLong]
    [InlineData("mp4", "mkv", "null")]
    [InlineData("mkv", "mkv", "select='lt(mod(n,7),5)'")]
    [InlineData("ts", "avi", "null")]
    public void Video_is_copied_with_the_times_tags_and_sound_of_a_single_run(string input, string output, string gaps)
    {
        DenoiseJob job = new(Shoot(input, gaps), Folder[$"whole.{output}"]) { Filter = "median" };

        Assert.True(Join(Cut(job, 2, output, "it's a part"), $"joined.{output}"));

        Assert.Equal(Listing(Run(job)), Listing(Folder[$"joined.{output}"]));
    }

    [Fact]
    public void ProRes_parts_are_copied_into_a_mov_and_encoded_into_an_mp4()
    {
        Programs.Ffmpeg(
            "-f", "lavfi", "-i", "testsrc2=s=64x48:d=0.4", "-c:v", "prores_ks", "-pix_fmt", "yuv422p10le", Folder["in.mov"]);
        string[] parts = Cut(new(Folder["in.mov"], null) { Filter = "none" }, 2, "mov");

        Assert.Equal((true, false), (Join(parts, "joined.mov"), Join(parts, "joined.mp4")));

        Assert.Equal(parts.Reverse().SelectMany(part => Footage.Read(part).Frames), Footage.Read(Folder["joined.mov"]).Frames);
        Assert.Equal(10, Footage.Read(Folder["joined.mp4"]).Frames.Count);
    }

    [Fact]
    public void Lossy_parts_are_not_encoded_again()
    {
        DenoiseJob job = new(Shoot("mp4", "null"), Folder["whole.mp4"]) { Filter = "none", Start = 10 };
        string[] parts = Cut(job, 2, "mp4");

        Assert.True(Join(parts, "joined.mp4"));

        Footage joined = Footage.Read(Folder["joined.mp4"]), whole = Footage.Read(Run(job));
        Assert.Equal(parts.Reverse().SelectMany(part => Footage.Read(part).Frames), joined.Frames);
        Assert.Equal(whole.Timestamps, joined.Timestamps);
        Assert.Equal(whole.Info.Details.Tags, joined.Info.Details.Tags);
        Assert.Equal(whole.Info.Details.Companions!.Streams, joined.Info.Details.Companions!.Streams);
    }

    [Fact]
    public void A_fast_mosaic_comes_back_from_video_parts_and_a_cut_one_is_refused()
    {
        FrameFormat format = new(32, 16, Layout.Bayer, 12) { Pattern = BayerPattern.Gbrg };
        Footage.Noise(format, 6, new(10_000)).Write(Folder["in.tif"]);
        DenoiseJob job = new(Folder["in.tif"], Folder["whole.tif"]) { Filter = "none" };
        string[] parts = Cut(job, 2, "mkv");

        Assert.False(Join(parts, "joined.tif"));

        Assert.Equal(File.ReadAllBytes(Run(job)), File.ReadAllBytes(Folder["joined.tif"]));
        File.WriteAllBytes(parts[0], File.ReadAllBytes(parts[0])[..^1]);
        Assert.Contains("part-2.mkv' is cut short", Refusal(parts));
    }

    // Each packet's time, length and checksum, and the file's tags.
    private static string[] Listing(string path)
    {
        string packets = Programs.Ffmpeg("-copyts", "-i", path, "-map", "0", "-c", "copy", "-f", "framecrc", "-").Output;
        string tags = Programs.Ffmpeg("-i", path, "-f", "ffmetadata", "-").Output;
        Assert.True(Regex.Count(packets, "^1,", RegexOptions.Multiline) > 50, "There is no sound.");
        return [.. (packets + tags).Split('\n').Order(StringComparer.Ordinal)];
    }

    private string Shoot(string extension, string filter)
    {
        string path = Folder[$"in.{extension}"];
        Programs.Ffmpeg("-f", "lavfi", "-i", $"testsrc2=s=64x48:r=30000/1001:d=6,{filter}", "-f", "lavfi", "-i",
            "sine=d=6.3", "-c:v", "libx264", "-g", "40", "-c:a", "aac", "-metadata", "title=Night", path);
        return path;
    }
}
