namespace VideoDenoise.Tests.Formats;

[UsesFfmpeg]
public class VideoPixelTests : FolderTests
{
    private const string Noise = "-f lavfi -i testsrc2=s=36x24:d=0.12,format=gbrap,noise=alls=60:allf=t,scale=35:23";

    [Theory]
    [InlineData("yuv420p", "ffv1"), InlineData("yuva422p10le", "ffv1"), InlineData("yuv440p12le", "ffv1"),
        InlineData("gbrp12le", "ffv1"), InlineData("ya8", "ffv1")]
    [InlineData("rgba", "png"), InlineData("gray16be", "png"), InlineData("nv12", "rawvideo")]
    public void Lossless_output_is_bit_exact_at_an_odd_size(string pixelFormat, string codec)
    {
        byte[] original =
            Programs.Ffmpeg(
                [.. $"{Noise} -pix_fmt {pixelFormat} -c:v {codec}".Split(' '), Folder["in.nut"], "-pix_fmt",
                    pixelFormat, "-f", "rawvideo", "-"]).Bytes;

        Assert.Empty(Footage.Copy(new(Folder["in.nut"], Folder["out.mkv"])));

        Assert.Equal(original, Decode("out.mkv", "-pix_fmt", pixelFormat));
    }

    [Fact]
    public void Alpha_is_read_from_WebM() =>
        Assert.True(
            Footage.Read(
                Make("in.webm", $"{Noise} -pix_fmt yuva420p -c:v libvpx-vp9 -deadline realtime")).Format.HasAlpha);

    [Fact]
    public void Padded_RGB_is_read_in_its_planes()
    {
        var clip = Footage.Noise(new(35, 23, Layout.Rgb));

        Assert.Equal(clip.Frames, Footage.Read(Save("clip.avi", clip)).Frames);
    }

    [Theory, InlineData(false, 14, "values unchanged"), InlineData(true, 12, "multiplied by 16")]
    public void A_depth_that_FFV1_lacks_is_stored_deeper_and_read_back(bool isYuvWithAlpha, int depth, string how)
    {
        var clip =
            Footage.Noise(new(20, 18, isYuvWithAlpha ? Layout.Yuv : Layout.Grey, depth) { HasAlpha = isYuvWithAlpha });

        Assert.Contains(how, Assert.Single(clip.Write(Folder["clip.mkv"])));

        var read = Footage.Read(Folder["clip.mkv"]);
        Assert.Equal(clip.Format, read.Format);
        Assert.Equal(clip.Frames, read.Frames);
    }

    [Theory, InlineData("mp4"), InlineData("mkv")]
    public void Colour_tags_aspect_and_field_order_are_kept(string extension)
    {
        Make(
            "in.mp4",
            "-f lavfi -i testsrc2=s=64x48:d=0.12 -vf setsar=16/11,setfield=bff,"
                + "setparams=range=pc:colorspace=bt709:color_primaries=bt2020:color_trc=smpte2084 -flags +ildct "
                + "-color_range pc -colorspace bt709 -color_primaries bt2020 -color_trc smpte2084");

        Assert.Empty(Footage.Copy(new(Folder["in.mp4"], Folder[$"out.{extension}"])));

        string tags =
            Probe(
                $"out.{extension}",
                "stream=sample_aspect_ratio,color_range,color_space,color_transfer,color_primaries:"
                + "frame=interlaced_frame,top_field_first");
        Assert.Contains(
            "sample_aspect_ratio=16:11|color_range=pc|color_space=bt709|color_transfer=smpte2084|color_primaries=bt2020",
            tags);
        Assert.Contains("interlaced_frame=1|top_field_first=0", tags);
    }

    [Theory]
    [InlineData("Rgb", 8, false, new[] { 200, 40, 90 }, new[] { 200, 40, 90 })]
    [InlineData("Grey", 12, false, new[] { 642 }, new[] { 40, 40, 40 })]
    [InlineData("Grey", 8, true, new[] { 50 }, new[] { 40, 40, 40 })]
    [InlineData("Yuv", 10, true, new[] { 331, 534, 789 }, new[] { 202, 40, 89 })]
    [InlineData("Yuv", 8, false, new[] { 78, 135, 206 }, new[] { 201, 40, 91 })]
    public void A_player_shows_the_same_colour_from_an_mp4(
        string layout, int depth, bool isLimited, int[] samples, int[] shown)
    {
        var flat = Footage.Noise(
            new(16, 16, Enum.Parse<Layout>(layout),
                depth)
            { LimitedRange = isLimited, Matrix = layout == "Yuv" ? ColourMatrix.Bt709 : default }, 1);
        CameraFiles.Pack(samples.SelectMany(sample => Enumerable.Repeat(sample, 16 * 16)),
            8 * flat.Format.BytesPerSample).CopyTo(flat.Frames[0], 0);

        flat.Write(Folder["flat.mp4"]);

        Assert.Equal(
            shown, Decode("flat.mp4", "-sws_flags", "accurate_rnd+full_chroma_int", "-pix_fmt",
                "rgb24")[..3].Select(sample => (int)sample),
            (one, other) => Math.Abs(one - other) <= 2);
    }

    [Fact]
    public void An_mp4_is_what_ordinary_players_open_and_its_losses_are_said_once()
    {
        var clip = Footage.Noise(new(35, 23, Layout.Yuv, 10) { HasAlpha = true, LimitedRange = true });

        Assert.Matches("10 bits become 8; alpha is left out; chroma .* 35x23 becomes 34x22",
            Assert.Single(clip.Write(Folder["clip.mp4"])));
        Assert.Contains("codec_name=h264|profile=High|width=34|height=22|pix_fmt=yuv420p",
            Probe("clip.mp4", "stream=codec_name,profile,width,height,pix_fmt"));
    }

    [Fact]
    public void A_mosaic_is_demosaiced_for_video()
    {
        var mosaic = Footage.Noise(new(16, 16, Layout.Bayer) { Pattern = BayerPattern.Gbrg }, 1);
        Enumerable.Range(0, 256).Select(i => new byte[] { 100, 30, 200, 100 }[i / 16 % 2 * 2 + i % 2]).ToArray()
            .CopyTo(mosaic.Frames[0], 0);

        Assert.Contains("demosaiced", Assert.Single(mosaic.Write(Folder["clip.mkv"])));
        Assert.All(Decode("clip.mkv", "-pix_fmt", "rgb24").Chunk(3), pixel => Assert.Equal([200, 100, 30], pixel));
    }

    [Fact]
    public void Rotation_stays_a_flag_in_mp4_and_turns_the_frames_elsewhere()
    {
        var clip = Footage.Noise(new(32, 16, Layout.Grey), 2);
        Save("in.mp4", clip with { Info = clip.Info with { Details = new() { Orientation = new(90) } } });
        Assert.Contains("rotation=90", Programs.Run(new("ffprobe", ["-show_streams", Folder["in.mp4"]])).Output);

        Assert.Contains("turned by 90 degrees",
            Assert.Single(Footage.Copy(new(Folder["in.mp4"], Folder["out.y4m"])), line => line.Contains("rotation")));

        Assert.Equal(Decode("in.mp4"), Footage.Read(Folder["out.y4m"]).Bytes);
    }
}
