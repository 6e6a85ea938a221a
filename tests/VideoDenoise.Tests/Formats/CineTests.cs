using VideoDenoise.Formats.Metadata;
using static VideoDenoise.Tests.Formats.CameraFiles;

namespace VideoDenoise.Tests.Formats;

public class CineTests : FolderTests
{
    private static readonly Footage Grey = Footage.Noise(new(16, 6, Layout.Grey, 12), 5, new(50_000));

    [Theory]
    [InlineData("Grey", 8, 8), InlineData("Grey", 10, 16), InlineData("Grey", 14, 16), InlineData("Grey", 16, 16),
        InlineData("Grey", 12, 12)]
    [InlineData("Rgb", 8, 8), InlineData("Rgb", 12, 16), InlineData("Bayer", 8, 8), InlineData("Bayer", 12, 16),
        InlineData("Bayer", 12, 12)]
    public void Samples_come_out_as_stored_and_upright(string layout, int depth, int storedBits)
    {
        var shot = Footage.Noise(
            new(20, 6, Enum.Parse<Layout>(layout), depth) { Pattern = layout == "Bayer" ? BayerPattern.Gbrg : default },
            3, new(90_000));

        var read = Footage.Read(Save("shot.CINE", Cine(shot, storedBits)));

        Assert.Equal((shot.Format, shot.Info.Rate, null), (read.Format, read.Info.Rate, read.Damage));
        Assert.Equal(shot.Frames, read.Frames);
    }

    [Fact]
    public void Packed_10_bits_are_expanded_along_the_cameras_curve()
    {
        var codes = Footage.Noise(new(4, 1, Layout.Grey, 10), 1);
        Pack([0, 64, 1014, 1023], 16).CopyTo(codes.Frames[0], 0);

        var read = Footage.Read(Save("shot.cine", Cine(codes, 10)));

        Assert.Equal(12, read.Format.BitDepth);
        Assert.Equal([2, 64, 4064, 4095], read.Row(0, 0));
    }

    [Fact]
    public void Each_frame_keeps_its_stamp_across_a_pause()
    {
        double[] seconds = [0, 20e-6, 40e-6, 0.5, 0.50002];

        var read = Footage.Read(Save("shot.cine", Cine(Grey, 16, seconds)));

        Assert.Equal(seconds, read.Seconds, (expected, actual) => Math.Abs(expected - actual) < 2e-9);
        Assert.Equal(new(50_000), read.Info.Rate);
    }

    [Fact]
    public void Where_frames_were_skipped_in_saving_both_rates_are_kept()
    {
        Footage.Copy(new(Save("shot.cine", Cine(Grey, 16, [0, 2e-4, 4e-4, 6e-4, 8e-4])), Folder["out.tif"]));

        ClipInfo read = Footage.Read(Folder["out.tif"]).Info;

        Assert.Equal(5000, read.Rate.Value, tolerance: 0.1);
        Assert.Equal(new(50_000), read.Details.RecordedRate);
    }

    [Fact]
    public void A_start_reads_nothing_before_it()
    {
        byte[] bytes = Cine(Footage.Noise(new(16, 6, Layout.Grey), 5), 8);
        bytes.AsSpan(CineSetup + CineSetupBytes, 3 * sizeof(long)).Clear();

        var read = Footage.Read(Save("shot.cine", bytes), start: 3);

        Assert.Equal([3, 4], read.Timestamps);
        Assert.Null(read.Damage);
    }

    [Fact]
    public void A_cut_file_with_a_bad_index_gives_every_sound_frame()
    {
        byte[] bytes = Cine(Grey, 16)[..^10];
        bytes.AsSpan(CineSetup + CineSetupBytes + sizeof(long), sizeof(long)).Fill(0x7F);

        var read = Footage.Read(Save("shot.cine", bytes));

        Assert.Equal([Grey.Frames[0], Grey.Frames[2], Grey.Frames[3]], read.Frames);
        Assert.Contains("One frame was left out", read.Damage);
        Assert.Contains("should hold 5 frames, but ends after 4", read.Damage);
    }

    [Theory, InlineData(CineBitmap + 4, "each side must be"), InlineData(20, "ends too early"),
        InlineData(0, "does not start with")]
    public void An_absurd_header_is_refused(int offset, string cause)
    {
        byte[] bytes = Cine(Grey, 16);
        BitConverter.GetBytes(int.MaxValue).CopyTo(bytes, offset);

        Assert.Contains(cause, Footage.Refusal(Save("shot.cine", bytes)));
    }
}
