using System.Text;

namespace VideoDenoise.Tests.Formats;

public class Y4mTests : FolderTests
{
    private static readonly Footage Grey = Footage.Noise(new(6, 4, Layout.Grey), 4);

    [Theory]
    [InlineData(false, 8, 0, 0, false), InlineData(false, 12, 0, 0, false)]
    [InlineData(false, 14, 0, 0, false), InlineData(true, 8, 1, 1, false), InlineData(true, 10, 1, 0, false)]
    [InlineData(true, 16, 0, 0, false), InlineData(true, 8, 2, 0, false), InlineData(true, 8, 0, 0, true)]
    public void Every_form_is_kept_exactly(bool isYuv, int depth, int shiftX, int shiftY, bool hasAlpha)
    {
        FrameFormat format =
            new(7, 5, isYuv ? Layout.Yuv : Layout.Grey,
                depth)
            {
                ChromaShiftX = shiftX,
                ChromaShiftY = shiftY,
                HasAlpha = hasAlpha,
                Fields = FieldOrder.BottomFirst
            };
        var clip = Footage.Noise(format, 3, new(1_000_000));

        Assert.Empty((clip with { Info = clip.Info with { PixelAspect = new(16, 11) } }).Write(Folder["clip.y4m"]));

        var read = Footage.Read(Folder["clip.y4m"], start: 1);
        Assert.Equal((format, clip.Info.Rate, new Rational(16, 11), 3),
            (read.Format, read.Info.Rate, read.Info.PixelAspect, read.Info.FrameCount));
        Assert.Equal(clip.Frames[1..], read.Frames);
    }

    [Fact, UsesFfmpeg]
    public void It_sits_in_an_ffmpeg_pipe()
    {
        byte[] input = File.ReadAllBytes(
            Make("in.y4m", "-f lavfi -i testsrc2=s=1280x720:d=0.1:r=30000/1001 -pix_fmt yuv420p10le -strict -1"));

        Save(
            "out.y4m", Programs.Run(new(Programs.ToolPath, ["denoise", "-", "-o", "-", "--filter", "none"]), input)
                .Succeeded().Bytes);

        Assert.True(Footage.Read(Folder["in.y4m"]).Bytes.AsSpan().SequenceEqual(Decode("out.y4m")));
    }

    [Fact]
    public void Frames_with_parameters_are_read_from_any_start()
    {
        byte[] bytes = [.. "YUV4MPEG2 W6 H4 Cmono\n"u8,
            .. Grey.Frames.SelectMany(frame => "FRAME Ip Xa=1\n"u8.ToArray().Concat(frame))];

        var read = Footage.Read(Save("clip.y4m", bytes), start: 2);

        Assert.Equal(Grey.Frames[2..], read.Frames);
        Assert.Equal((null, false), (read.Damage, read.Info.RateIsKnown));
    }

    [Fact]
    public void Frames_after_a_damaged_stretch_are_found()
    {
        byte[] bytes = File.ReadAllBytes(Save("clip.y4m", Grey));
        bytes[bytes.AsSpan().IndexOf(Grey.Frames[1]) - 3] = 0;

        var read = Footage.Read(Save("clip.y4m", bytes[..^1]));

        Assert.Equal([Grey.Frames[0], Grey.Frames[2]], read.Frames);
        Assert.Contains("damaged", read.Damage);
    }

    [Theory]
    [InlineData("YUV4MPEG2 W99999 H4\n", "each side must be")]
    [InlineData("YUV4MPEG2 W32768 H32768 C444p16\n", "limit is 1024 MiB"),
        InlineData("YUV4MPEG2 W4 H4 F-1:0\n", "rate")]
    [InlineData("YUV4MPEG2 W4 H4 Crgb\n", "colour space"), InlineData("YUV4MPEG2 W4", "ends before its header"),
        InlineData("RIFF and so on", "does not start with")]
    public void A_bad_header_is_refused(string header, string cause) =>
        Assert.Contains(cause, Footage.Refusal(Save("bad.y4m", Encoding.ASCII.GetBytes(header))));

    [Fact]
    public void What_it_cannot_hold_is_said_once()
    {
        Footage uneven =
            Footage.Noise(new(6, 4, Layout.Rgb, 10) { HasAlpha = true }, 4) with { Timestamps = [0, 1, 5, 9] };

        Assert.Collection(uneven.Write(Folder["clip.y4m"]),
            line => Assert.Contains("alpha is left out; RGB becomes YUV", line),
            line => Assert.Contains("unevenly spaced", line));
        Assert.Equal(4, Footage.Read(Folder["clip.y4m"]).Frames.Count);
    }
}
