using OpenCvSharp;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Tests.Formats;

/// <summary>Holds our PNG, BMP and JPEG to OpenCV's.</summary>
public class StillCodecTests : FolderTests
{
    [Theory, UsesFfmpeg]
    [InlineData("png", "gray gray16be monob rgb24 rgb48be rgba rgba64be pal8", "-pred paeth")]
    [InlineData("png", "gray16be rgb24", "-pred mixed -flags +ildct")]
    [InlineData("bmp", "gray monob bgr24 pal8 bgra", "-an")]
    public void A_lossless_image_is_read_as_OpenCv_reads_it(string extension, string pixelFormats, string options) =>
        Assert.All(pixelFormats.Split(' '), pixels => AssertReadAlike(
            Make($"{pixels}.{extension}",
                $"-f lavfi -i testsrc2=s=70x38,noise=alls=30 -frames:v 1 -pix_fmt {pixels} {options}"), 0));

    [Theory]
    [InlineData(1, 0, 0), InlineData(3, 0, 0), InlineData(1, 0, 3), InlineData(3, 0, 2), InlineData(3, 1, 0)]
    public void A_JPEG_is_read_within_rounding_and_without_a_warning(int channels, int progressive, int restarts)
    {
        using Mat image = Scene(channels);
        int[] options = [(int)ImwriteFlags.JpegProgressive, progressive, (int)ImwriteFlags.JpegRstInterval, restarts];

        AssertReadAlike(Save("in.jpg", image.ImEncode(".jpg", options)), channels == 1 ? 1 : 4);
    }

    [Theory, InlineData("bmp", 1), InlineData("bmp", 3), InlineData("jpg", 1), InlineData("jpg", 3)]
    public void What_we_write_is_as_close_as_what_OpenCv_writes(string extension, int channels)
    {
        using Mat image = Scene(channels), theirs = Cv2.ImDecode(image.ImEncode($".{extension}"), ImreadModes.Unchanged);

        Footage.Copy(new(Save("in.png", image.ImEncode(".png")), Folder[$"out.{extension}"]));

        using Mat ours = Cv2.ImRead(Folder[$"out.{extension}"], ImreadModes.Unchanged);
        Assert.InRange(Cv2.Norm(image, ours), 0, 1.05 * Cv2.Norm(image, theirs));
        Assert.Empty(Footage.Read(Folder[$"out.{extension}"]).Warnings);
    }

    [Theory, InlineData("png"), InlineData("jpg")]
    public void An_image_keeps_our_history(string extension)
    {
        string input = Save("in.tif", Footage.Noise(new(9, 7, Layout.Grey), 1));

        Programs.Tool("denoise", input, "--filter", "median", "-o", Folder[$"out.{extension}"]).Succeeded();

        Assert.Contains(
            "--filter median", $"{Assert.Single(Footage.Read(Folder[$"out.{extension}"]).Info.Details.History)}");
    }

    [Fact]
    public void Grey_with_alpha_stays_so_in_a_PNG()
    {
        var still = Footage.Noise(new(9, 7, Layout.Grey, 16) { HasAlpha = true }, 1);

        var read = Footage.Read(Save("still.png", still));

        Assert.Equal(still.Format, read.Format);
        Assert.Equal(still.Frames, read.Frames);
    }

    [Theory, InlineData(0), InlineData(4)]
    public void A_JPEG_that_has_lost_or_gained_data_is_not_read_in_silence(int restarts)
    {
        using Mat image = Scene(3);
        byte[] sound = image.ImEncode(".jpg", [(int)ImwriteFlags.JpegRstInterval, restarts]);
        int middle = sound.Length / 2;

        Assert.False(JpegScan.HasFaults(sound));
        Assert.True(JpegScan.HasFaults([.. sound[..middle], .. sound[(middle + 200)..]]));
        Assert.True(JpegScan.HasFaults([.. sound[..(middle + 200)], .. sound[middle..]]));
        Assert.Contains(
            "has faults", Assert.Single(Footage.Read(Save("in.jpg", [.. sound[..^300], .. sound[^2..]])).Warnings));
    }

    [Theory, InlineData("png"), InlineData("bmp")]
    public void A_lossless_image_that_lacks_data_is_refused(string extension)
    {
        using Mat image = Scene(3);
        byte[] sound = image.ImEncode($".{extension}");

        Assert.Contains("cannot be read", Footage.Refusal(Save($"in.{extension}", [.. sound[..2000], .. sound[2400..]])));
    }

    private static Mat Scene(int channels)
    {
        FrameFormat format = new(75, 53, channels == 1 ? Layout.Grey : Layout.Rgb);
        using PictureBuffer buffer = new(format);
        Showing.Scenes.Paint(format, 1, (_, plane, x, y) =>
            30 * plane + x + y + (x * x + 3 * y * y) % 40).Frames[0].CopyTo(buffer.Bytes);
        Mat image = new();
        Mats.Merge(buffer.Picture, image);
        return image;
    }

    private static void AssertReadAlike(string path, int tolerance)
    {
        var read = Footage.Read(path);
        using Mat theirs = Cv2.ImRead(path, ImreadModes.Unchanged), ours = new();
        using PictureBuffer buffer = new(read.Format);
        read.Frames[0].CopyTo(buffer.Bytes);
        Mats.Merge(buffer.Picture, ours);

        Assert.Equal(theirs.Type(), ours.Type());
        Assert.InRange(Cv2.Norm(theirs, ours, NormTypes.INF), 0, tolerance);
        Assert.Empty(read.Warnings);
    }
}
