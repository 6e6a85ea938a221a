namespace VideoDenoise.Tests.Formats;

/// <summary>SER, NorPix, Princeton and MetaMorph files.</summary>
public class RecorderTests : FolderTests
{
    private static readonly double[] Uneven = [0, 0.01, 0.02, 0.035, 0.045];
    private static readonly FrameFormat Grey = new(12, 6, Layout.Grey, 16);

    [Theory]
    [InlineData(0, false), InlineData(0, true), InlineData(1, false), InlineData(1, true)]
    public void A_SER_has_the_byte_order_that_its_samples_show(int field, bool isBigEndian) =>
        Assert.All((int[])[12, 16], depth =>
        {
            var clip = Footage.Noise(Grey with { Width = 64, BitDepth = 10 }, 5);
            clip = clip with { Info = new(clip.Format with { BitDepth = depth }, new(25)) };

            var read = Footage.Read(Save("in.ser", LabWriters.Ser(clip, Uneven, 0, field, isBigEndian)));

            AssertHolds(clip, read);
            Assert.Empty(read.Warnings);
        });

    [Theory]
    [InlineData(8, "Rggb"), InlineData(9, "Grbg"), InlineData(10, "Gbrg"), InlineData(11, "Bggr")]
    [InlineData(100, null), InlineData(101, null)]
    public void A_SER_keeps_its_colours_and_stamps_both_ways(int colour, string? pattern)
    {
        var clip = Footage.Noise(Coloured(pattern) with { BitDepth = 12 }, 5);
        byte[] original = LabWriters.Ser(clip, Uneven, colour);

        Assert.Empty(Footage.Copy(new(Save("in.ser", original), Folder["out.ser"])));

        AssertHolds(clip, Footage.Read(Folder["in.ser"]));
        Assert.Equal(LabWriters.Ser(clip, Uneven, Math.Min(colour, 100)), File.ReadAllBytes(Folder["out.ser"]));
    }

    // It decodes by the specification's byte order, so its packets are compared.
    [Theory, UsesFfmpeg, InlineData(8), InlineData(16)]
    public void FFmpeg_finds_the_frames_in_our_SER(int depth)
    {
        var clip = Footage.Noise(Grey with { BitDepth = depth });

        Save("out.ser", clip);

        Assert.Equal(clip.Bytes, Decode("out.ser", "-frames:v", "3", "-c:v", "copy"));
    }

    [Theory]
    [InlineData(100, 8), InlineData(100, 12), InlineData(112, 16), InlineData(114, 16)]
    public void A_sequence_is_timed_by_its_stamps(int code, int depth)
    {
        var clip = Footage.Noise(Grey with { BitDepth = depth }, 5);

        var read = Footage.Read(Save("in.seq", LabWriters.Seq(clip, Uneven, code)));

        AssertHolds(clip, read);
        Assert.Equal(LabWriters.Start, read.Info.Details.StartTime);
    }

    [Theory]
    [InlineData(101, 0, "Gbrg"), InlineData(101, 3, "Rggb"), InlineData(200, 0, null), InlineData(400, 0, null)]
    public void A_sequence_has_its_colours(int code, int patternCode, string? pattern)
    {
        var clip = Footage.Noise(Coloured(pattern), 5);

        AssertHolds(clip, Footage.Read(Save("in.seq", LabWriters.Seq(clip, Uneven, code, patternCode))));
    }

    [Fact]
    public void A_sequence_recorded_in_a_loop_starts_at_its_oldest_frame()
    {
        var clip = Footage.Noise(Grey, 5);

        AssertHolds(clip, Footage.Read(Save("in.seq", LabWriters.Seq(clip, Uneven, oldest: 3))));
    }

    [Theory, InlineData(102), InlineData(131), InlineData(600)]
    public void A_sequence_that_is_compressed_or_packed_is_refused(int code) => Assert.Contains("export it",
        Footage.Refusal(Save("in.seq", LabWriters.Seq(Footage.Noise(Grey, 5), Uneven, code))));

    [Theory]
    [InlineData(0, "Float", 32), InlineData(1, "Signed", 32), InlineData(2, "Signed", 16)]
    [InlineData(3, "Unsigned", 16), InlineData(8, "Unsigned", 32)]
    public void An_SPE_has_any_samples_and_its_stamps(int code, string type, int depth)
    {
        var clip = Footage.Noise(Grey with { SampleType = Enum.Parse<SampleType>(type), BitDepth = depth }, 5);

        var old = Footage.Read(Save("old.spe", LabWriters.Spe(code, null, clip)));

        Assert.Equal(clip.Frames, old.Frames);
        Assert.False(old.Info.RateIsKnown);
        AssertHolds(clip, Footage.Read(Save("new.spe", LabWriters.Spe(code, Uneven, clip))));
    }

    [Fact]
    public void The_regions_of_an_SPE_are_series()
    {
        Footage[] regions = [Footage.Noise(Grey, 5), Footage.Noise(Grey with { Width = 3 }, 5)];
        string path = Save("in.spe", LabWriters.Spe(3, Uneven, regions));

        Assert.Contains("1: a region of 3x6", Footage.Refusal(path));
        AssertHolds(regions[0], Footage.Read(path, series: 0));
        AssertHolds(regions[1], Footage.Read(path, series: 1));
    }

    [Fact]
    public void A_MetaMorph_stack_has_every_plane_at_its_time()
    {
        var clip = Footage.Noise(Grey, 5);

        AssertHolds(clip, Footage.Read(Save("in.stk", LabWriters.Stk(clip, Uneven))));
    }

    private static FrameFormat Coloured(string? pattern) => pattern is null
        ? new(12, 6, Layout.Rgb)
        : new(12, 6, Layout.Bayer) { Pattern = Enum.Parse<BayerPattern>(pattern) };

    private static void AssertHolds(Footage clip, Footage read)
    {
        Assert.Equal((clip.Format, null), (read.Format, read.Damage));
        Assert.Equal(clip.Frames, read.Frames);
        Assert.Equal(Uneven, read.Seconds.Select(time => Math.Round(time, 6)));
    }
}
