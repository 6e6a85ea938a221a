using System.Diagnostics;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Video;

[UsesFfmpeg]
[TakesLong]
public class SchemeTests : FolderTests
{
    private const string Picture = "-f lavfi -i testsrc2=s=64x48:d=2 -c:v libx264 -g 5 -bf 0";

    public static TheoryData<string> Schemes => [.. StreamAddress.Schemes];

    [Theory, MemberData(nameof(Schemes))]
    public void Every_scheme_gives_the_frames_that_were_sent(string scheme)
    {
        using Senders senders = new(Make("sent.ts", Picture));
        if (scheme == "srt" && !Programs.Ffmpeg("-protocols").Output.Split().Contains("srt"))
        {
            Assert.Contains("this ffmpeg lacks", Footage.Refusal($"srt://127.0.0.1:{Senders.FreePort()}"));
            Assert.Skip("This ffmpeg was built without SRT.");
        }

        Run("denoise", senders.Start(scheme), "--frames", "10");

        AssertSentFramesCame();
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Live_RTSP_connects_where_either_UDP_or_TCP_is_closed(bool hasOnlyUdp)
    {
        using Senders senders = new(Make("sent.ts", Picture)) { HasOnlyUdp = hasOnlyUdp };

        Run("live", senders.Start("rtsp"), "--no-window", "--duration", "0.5");

        Assert.Equal(64, Footage.Read(Folder["out.y4m"]).Format.Width);
    }

    [Theory, InlineData("rtp"), InlineData("udp")]
    public void With_no_sender_the_wait_ends(string scheme)
    {
        string url = $"{scheme}://127.0.0.1:{Senders.FreePort()}?localaddr=127.0.0.1";
        DecoderInput input = new(url, IsLive: true) { Patience = TimeSpan.FromSeconds(1) };

        var error = Assert.Throws<DenoiseException>(() => new VideoSource(new(url, _ => { }), input));

        Assert.Contains("Check the address", error.Message);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_rotation_comes_over_HTTP(bool isMirrored)
    {
        var clip = Footage.Noise(new(32, 16, Layout.Grey));
        byte[] bytes = File.ReadAllBytes(
            Save("in.mp4", clip with { Info = clip.Info with { Details = new() { Orientation = new(90) } } }));
        if (isMirrored)
        {
            // The second cell of the track's matrix goes from -1 to 1.
            new byte[] { 0, 1 }.CopyTo(bytes, bytes.AsSpan().IndexOf("tkhd"u8) + 48);
        }

        using Senders senders = new(Save("sent.mp4", bytes));

        Orientation seen = Footage.Read(senders.Start("http")).Info.Details.Orientation;

        Assert.Equal(new(isMirrored ? 270 : 90, isMirrored), seen);
    }

    [Theory, InlineData(1.0), InlineData(0.7)]
    public void A_file_over_HTTP_is_damaged_only_if_frames_are_missing(double share)
    {
        byte[] bytes = File.ReadAllBytes(Make("whole.mkv", Picture));
        using Senders senders = new(Save("sent.mkv", bytes[..(int)(share * bytes.Length)]));

        var read = Footage.Read(senders.Start("http"));

        Assert.Equal((share == 1, share == 1), (read.Frames.Count == 50, read.Damage is null));
    }

    [Fact]
    public void A_camera_that_changes_its_pixel_format_loses_no_frame()
    {
        string Part(string format) => Make($"{format}.mjpeg", $"-f lavfi -i testsrc2=s=64x48:d=0.2 -pix_fmt {format}");
        Save("both.mjpeg", [.. File.ReadAllBytes(Part("yuvj422p")), .. File.ReadAllBytes(Part("yuvj420p"))]);
        using Senders senders = new(Make("sent", "-i @both.mjpeg -c copy -f mpjpeg"));

        var read = Footage.Read(senders.Start("http"));

        Assert.Equal((10, null), (read.Frames.Count, read.Damage));
        Assert.Single(read.Warnings, line => line.Contains("to yuvj420p at frame 5"));
    }

    private void Run(string command, params string[] arguments)
    {
        // FFmpeg 9 checks a server's certificate.
        File.WriteAllText(Folder["trusted.pem"], Server.Certificate.ExportCertificatePem());
        ProcessStartInfo start =
            new(Programs.ToolPath, [command, .. arguments, "-o", Folder["out.y4m"], "--filter", "none"]);
        start.Environment["SSL_CERT_FILE"] = Folder["trusted.pem"];
        start.Environment["no_proxy"] = "*";
        Programs.Run(start).Succeeded();
    }

    // A broadcast is joined anywhere, and starts over at its end.
    private void AssertSentFramesCame()
    {
        List<byte[]> came = Footage.Read(Folder["out.y4m"]).Frames;
        byte[][] sent = [.. Decode("sent.ts").Chunk(came[0].Length)];
        int first = Array.FindIndex(sent, frame => frame.SequenceEqual(came[0]));
        Assert.Equal(Enumerable.Range(first, 10).Select(index => sent.ElementAtOrDefault(index % sent.Length)), came);
    }
}
