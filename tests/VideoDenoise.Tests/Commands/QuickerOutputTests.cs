using VideoDenoise.Cli.Jobs;

namespace VideoDenoise.Tests.Commands;

public class QuickerOutputTests
{
    [Theory]
    [InlineData("a.mkv", null, false, "A .tif")]
    [InlineData("out/%05d.png", null, false, "A .tif")]
    [InlineData("a.mp4", null, true, "A .y4m")]
    [InlineData("a.tif", "deflate", false, "Without --codec")]
    public void A_quicker_output_is_named_that_holds_the_frames(
        string output, string? codec, bool isYuv, string start) =>
        Assert.StartsWith(start, QuickerOutput.For(output, codec, isYuv ? Layout.Yuv : Layout.Grey));

    [Theory]
    [InlineData("a.tif")]
    [InlineData("a.Y4M")]
    [InlineData("-")]
    public void Nothing_is_quicker_than_an_uncompressed_output(string output) =>
        Assert.Null(QuickerOutput.For(output, null, Layout.Grey));
}
