using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OpenCvSharp;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Tools;

public sealed class CompareTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, UsesFfmpeg]
    [InlineData("yuv420p")]
    [InlineData("yuv422p10le")]
    public void Psnr_agrees_with_FFmpeg_overall_and_for_each_frame(string pixelFormat)
    {
        string truth = _folder["truth.y4m"], result = _folder["result.y4m"];
        Programs.Ffmpeg("-f", "lavfi", "-i", "testsrc2=s=98x66:d=0.16", "-pix_fmt", pixelFormat, "-strict", "-1",
            truth);
        Programs.Tool("noise", truth, "-o", result, "--model", "gaussian:sigma=7").Succeeded();
        Outcome peer =
            Programs.Ffmpeg("-v", "info", "-i", truth, "-i", result, "-lavfi", "psnr=f=-", "-f", "null", "-");

        JsonNode ours = JsonNode.Parse(Programs.Tool("compare", truth, result, "--json").Succeeded().Output)!;

        Assert.Equal(Numbers(peer.Errors, "average:").Single(), (double)ours["psnr"]!, tolerance: 1e-5);
        Assert.Equal(Numbers(peer.Output, "psnr_avg:"),
            ours["per_frame"]!.AsArray().Select(frame => (double)frame!["psnr"]!), (a, b) => Math.Abs(a - b) < 0.006);
    }

    [Theory]
    [InlineData("YUV4MPEG2 W32 H96 F25:1 Cmono\n", 5, "differ in size: the truth is 64x48 and the result 32x96")]
    [InlineData("YUV4MPEG2 W64 H48 F25:1 Cmono\n", 8, "differ in length: the truth has 5 frames and the result 8")]
    public void Unequal_clips_get_an_error_that_names_the_difference(string header, int frames, string difference)
    {
        File.WriteAllBytes(_folder["result.y4m"],
            [.. System.Text.Encoding.ASCII.GetBytes(header), .. NoisyClip.Frames(frames)]);

        Outcome outcome = Programs.Tool("compare", NoisyClip.Write(_folder["truth.y4m"]), _folder["result.y4m"]);

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(difference, outcome.Errors);
    }

    [Fact]
    public void The_table_has_every_frame_and_the_picture_the_worst()
    {
        File.WriteAllBytes(_folder["result.y4m"],
            [.. NoisyClip.Header(), .. NoisyClip.Frames(1), .. NoisyClip.Frames(1, first: 9),
            .. NoisyClip.Frames(1, first: 2)]);

        Outcome outcome = Programs.Tool("compare", NoisyClip.Write(_folder["truth.y4m"], frames: 3),
            _folder["result.y4m"], "--picture", _folder["p.png"]).Succeeded();

        Assert.Matches(
            @"^frame +PSNR dB +SSIM +MAE +NCD\n0 +inf +1.00000 +0.000 +0.00000\n1 +\d\d\.\d{3} .*\n2 +inf .*\noverall +\d\d\.\d{3} .*\n$", outcome.Output);
        using Mat picture = Cv2.ImRead(_folder["p.png"], ImreadModes.Grayscale);
        Assert.True(picture.Shows(NoisyClip.Samples(1), zoom: 6) && picture.Shows(NoisyClip.Samples(9), zoom: 6));
        Assert.False(picture.Shows(NoisyClip.Samples(0), zoom: 6));
    }

    private static IEnumerable<double> Numbers(string text, string label) =>
        Regex.Matches(text, label + "([0-9.]+)")
            .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
}
