using OpenCvSharp;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Commands;

/// <summary>A library's own words stay out of what the user reads, and the remedy fits the cause.</summary>
public class PlainErrorTests : FolderTests
{
    [Theory]
    [InlineData(".bmp", true, "error: ", "copied in full.")]
    [InlineData(".png", false, "error: ", "copied in full.")]
    [InlineData(".jpg", false, "warning: ", "part of the picture may be wrong")]
    public void A_broken_image_gets_one_line_of_ours(string extension, bool isCut, string start, string words)
    {
        Assert.SkipUnless(isCut || OperatingSystem.IsLinux(), "Only there can the decoders be silenced.");
        using Mat image = Mat.FromPixelData(64, 64, MatType.CV_8UC1, Footage.Noise(new(64, 64, Layout.Grey)).Frames[0]);
        byte[] bytes = image.ImEncode(extension);

        // In a JPEG these are restart markers, which it does not expect.
        int middle = bytes.Length / 2;
        byte[] broken =
            isCut ? bytes[..middle] : [.. bytes[..middle], 0xFF, 0xD3, 0xFF, 0xD5, .. bytes[(middle + 4)..]];
        string input = Save("in" + extension, broken);

        Outcome outcome = Programs.Tool("denoise", input, "--discard", "--quiet", "--filter", "none");

        string line = Assert.Single(outcome.Errors.TrimEnd().Split('\n'));
        Assert.StartsWith(start, line);
        Assert.Contains(words, line);
    }

    [Theory, UsesFfmpeg]
    [InlineData("text.cine", "another kind of file")]
    [InlineData("text.mp4", "lacks the index")]
    [InlineData("text.xyz", "no format that is known")]
    public void A_file_of_the_wrong_kind_is_told_in_plain_words(string name, string words)
    {
        string refusal = Footage.Refusal(Save(name, "These are no frames, whatever the name says."u8.ToArray()));

        Assert.Contains(words, refusal);
        Assert.DoesNotContain("failed (", refusal);
    }
}
