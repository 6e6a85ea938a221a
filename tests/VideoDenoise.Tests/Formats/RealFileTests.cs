using System.Text.Json;

namespace VideoDenoise.Tests.Formats;

/// <summary>Files from real cameras, against values that were read straight from their bytes.</summary>
public class RealFileTests : FolderTests
{
    [Theory]
    [InlineData("cameras/cine_781.cine", 15, 12, 90_000, 75, 3028, 2698.68)]
    [InlineData("cameras/cine_legacy.cine", 97, 14, 35_087, 0, 6081, 273.70)]
    [InlineData("cameras/ball_12bit.cihx", 15, 12, 30_000, 105, 4095, 3495.13)]
    [InlineData("cameras/beam.mraw", 4, 12, 50_000, 0, 4095, 769.02)]
    [InlineData("real-noise/sima_example.tif", 20, 16, 30, 0, 4094, 1110.20)]
    public void The_known_values_come_out(
        string name, int frames, int depth, int rate, int least, int most, double mean)
    {
        var read = Footage.Read(Repository.Data(name));
        int[] first = [.. Enumerable.Range(0, read.Format.Height).SelectMany(y => read.Row(0, y))];

        Assert.Equal((frames, depth, new Rational(rate), null),
            (read.Frames.Count, read.Format.BitDepth, read.Info.Details.RecordedRate ?? read.Info.Rate, read.Damage));
        Assert.Equal((least, most, mean), (first.Min(), first.Max(), Math.Round(first.Average(), 2)));
    }

    [Fact, UsesFfmpeg]
    public void Rows_run_the_way_that_ffmpeg_shows_them()
    {
        string path = Repository.Data("cameras/cine_legacy.cine");

        // It stretches the 14 bits to 16.
        IEnumerable<int> theirs =
            Decode(path, "-frames:v", "1").Chunk(2).Select(sample => BitConverter.ToUInt16(sample) >> 2);

        Assert.Equal(CameraFiles.Pack(theirs, 16), Footage.Read(path).Frames[0]);
    }

    [Fact]
    public void Info_describes_a_raw_colour_cine()
    {
        var info = JsonElement.Parse(
            Programs.Tool("info", Repository.Data("cameras/chart1.cine"), "--json").Succeeded().Output);

        Assert.Equal("2048 1080 bayer gbrg 12 25 1",
            string.Join(' ',
            "width height layout bayer_pattern bit_depth fps frames".Split(' ').Select(info.GetProperty)));
    }
}
