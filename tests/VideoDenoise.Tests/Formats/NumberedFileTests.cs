using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Tests.Formats;

/// <summary>One recording in several stacks or videos.</summary>
public class NumberedFileTests : FolderTests
{
    private static readonly Footage Clip = Footage.Noise(new(16, 8, Layout.Grey, 16), 8, new(50));

    [Theory, UsesFfmpeg]
    [InlineData("tif"), InlineData("ome.tif"), InlineData("npy"), InlineData("h5"), InlineData("fits"), InlineData("ser")]
    [InlineData("y4m"), InlineData("mkv")]
    public void The_files_are_one_clip_from_any_frame(string extension)
    {
        string pattern = SaveInPieces(Clip, extension, 4, 3, 1);

        Assert.All([0, 3, 4, 5, 7], start =>
        {
            var read = Footage.Read(pattern, start);
            Assert.Equal(Clip.Frames[start..], read.Frames);
            Assert.Equal(Clip.Timestamps[start..], read.Timestamps.Select(time => FramesIn(read, time)));
            Assert.Null(read.Damage);
        });
        using IFrameSource source = Clips.Open(new(pattern, _ => { }));
        Assert.Equal((8, 3), (source.CountFrames(default), source.Files.Count));
        Assert.Equal(Footage.Read(pattern, 5).Timestamps[0], source.TimeAt(5));
    }

    [Fact]
    public void Channels_run_through_the_files()
    {
        Footage layered = Clip.InLayers(2);

        var read = Footage.Read(SaveInPieces(layered, "tif", 4, 4));

        Assert.Equal(layered.Info.Axes, read.Info.Axes);
        Assert.Equal(layered.Frames, read.Frames);
        Assert.Equal(layered.Frames, Footage.Read(SaveInPieces(Clip, "npy", 6, 2), axes: "TC2YX").Frames);
    }

    [Fact]
    public void A_camera_s_clock_gives_the_pause_between_two_files()
    {
        foreach (int piece in (int[])[0, 1])
        {
            DateTime start = new(2020, 1, 1, 0, 0, piece, DateTimeKind.Utc);
            Save($"{piece}.ser", Clip with { Info = Clip.Info with { Details = new() { StartTime = start } } });
        }

        Assert.Equal([0.14, 1, 1.02], Footage.Read(Folder["%d.ser"]).Seconds[7..10].Select(time => Math.Round(time, 6)));
    }

    [Fact]
    public void A_gap_in_the_numbers_is_pointed_out()
    {
        string pattern = SaveInPieces(Clip, "tif", 3, 3, 2);
        File.Delete(Folder["r_009.tif"]);

        Assert.Contains("'r_008.tif' is followed by 'r_010.tif'", Assert.Single(Footage.Read(pattern).Warnings));
    }

    [Theory, InlineData("tif"), InlineData("y4m")]
    public void A_file_of_another_size_or_rate_is_named(string extension)
    {
        string pattern = SaveInPieces(Clip, extension, 4, 4);

        File.Move(Save($"odd.{extension}", Footage.Noise(new(8, 8, Layout.Grey, 16))), Folder[$"r_010.{extension}"]);
        Assert.Contains($"r_010.{extension}' is 8x8", Footage.Refusal(pattern));
        File.Move(Save($"odd.{extension}", Footage.Noise(Clip.Format)), Folder[$"r_010.{extension}"], overwrite: true);
        Assert.Contains("taken at 25 fps", Footage.Refusal(pattern));
    }

    [Fact]
    public void A_cut_or_empty_file_is_damage_and_later_frames_keep_their_times()
    {
        string pattern = SaveInPieces(Clip, "npy", 4, 4);
        Save("r_008.npy", File.ReadAllBytes(Folder["r_008.npy"])[..^1]);

        var read = Footage.Read(pattern);

        Assert.Equal([0, 1, 2, 4, 5, 6, 7], read.Timestamps);
        Assert.Contains("r_008.npy' is cut short", read.Damage);
        Assert.Contains("lacks frames in its middle", Assert.Single(read.Warnings));
        Save("r_008.npy", []);
        Assert.Equal(Clip.Frames[4..], Footage.Read(pattern).Frames);
        Assert.Contains("r_008.npy' cannot be read", Footage.Read(pattern).Damage);
    }

    [Theory, UsesFfmpeg, InlineData("tif"), InlineData("mkv"), TakesLong]
    public void Parts_join_to_the_whole_and_no_file_is_replaced(string extension)
    {
        string pattern = SaveInPieces(Clip, extension, 3, 3, 2);
        string[] parts = [Folder[$"a.{extension}"], Folder[$"b.{extension}"]];

        Programs.Tool("denoise", pattern, "--filter", "none", "--part", "1/2", "-o", parts[0]).Succeeded();
        Programs.Tool("denoise", pattern, "--filter", "none", "--part", "2/2", "-o", parts[1]).Succeeded();
        Programs.Tool(["join", .. parts, "-o", Folder[$"joined.{extension}"]]).Succeeded();

        var joined = Footage.Read(Folder[$"joined.{extension}"]);
        Assert.Equal(Clip.Frames, joined.Frames);
        Assert.Equal(Clip.Timestamps, joined.Timestamps.Select(time => FramesIn(joined, time)));
        Assert.Contains("is an input", Assert.Throws<DenoiseException>(
            () => Footage.Copy(new(pattern, Folder[$"r_010.{extension}"]) { Overwrite = true })).Message);
    }

    private static long FramesIn(Footage clip, long time) =>
        (long)Math.Round(time * clip.Info.TimeBase.Value * clip.Info.Rate.Value);

    private string SaveInPieces(Footage clip, string extension, params int[] counts)
    {
        foreach ((int number, int count) in counts.Index())
        {
            Save($"r_{8 + number:000}.{extension}", new Footage(
                clip.Info with { FrameCount = count / clip.Info.Axes.Layers },
                clip.Frames.GetRange(counts[..number].Sum(), count),
                clip.Timestamps[..count]));
        }

        return Folder[$"r_%03d.{extension}"];
    }
}
