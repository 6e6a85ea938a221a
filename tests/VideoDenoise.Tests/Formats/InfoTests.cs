using System.Text.Json;

namespace VideoDenoise.Tests.Formats;

public class InfoTests : FolderTests
{
    [Fact]
    public void The_table_has_what_the_camera_recorded()
    {
        string path =
            Save("shot.cine", CameraFiles.Cine(Footage.Noise(new(32, 16, Layout.Grey, 12), 20, new(50_000)), 16));

        string table = Programs.Tool("info", path).Succeeded().Output;

        Assert.All(
            ["size +32x16", "layout +grey", "depth +12 bits", "rate +50000 fps", "frames +20", @"duration +0\.4 ms",
                @"noise +sigma [1-9][\d.]+ of 4095"],
            row => Assert.Matches(row, table));
    }

    [Fact, UsesFfmpeg]
    public void Frames_are_counted_where_the_container_has_no_count()
    {
        Make(
            "gaps.mkv",
            "-f lavfi -i testsrc2=s=32x24:r=24000/1001 -vf select='lt(n,10)+gt(n,29)' -frames:v 30 "
                + $"{KeepEveryFrame} -c:v ffv1");

        var info = JsonElement.Parse(Programs.Tool("info", Folder["gaps.mkv"], "--json").Succeeded().Output);

        Assert.Equal("1 30 24000/1001 4:2:0",
            string.Join(' ', "format_version frames rate subsampling".Split(' ').Select(info.GetProperty)));
    }

    [Fact]
    public void A_cut_file_is_described_with_status_3()
    {
        byte[] bytes = File.ReadAllBytes(Save("clip.y4m", Footage.Noise(new(32, 16, Layout.Grey), 30)));

        Outcome outcome = Programs.Tool("info", Save("clip.y4m", bytes[..^5]));

        Assert.Equal(3, outcome.ExitCode);
        Assert.Matches("frames +29", outcome.Output);
    }
}
