using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Video;

/// <summary>Files of odd kinds that people really have.</summary>
[UsesFfmpeg]
public class AwkwardVideoTests : FolderTests
{
    private const string Picture = "-f lavfi -i testsrc2=s=64x48:d=0.4";
    private const string Hdr = "setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc";

    [Theory, InlineData("mp4"), InlineData("mkv")]
    public void A_sound_track_that_cannot_be_decoded_costs_no_other(string extension)
    {
        Make("two.mov", $"{Picture} -f lavfi -i sine=d=0.4 -map 0 -map 1 -map 1 -c:a:0 alac -c:a:1 aac");
        string text = Encoding.Latin1.GetString(File.ReadAllBytes(Folder["two.mov"]));
        Save("in.mov", Encoding.Latin1.GetBytes(text.Replace("alac", "apac")));

        List<string> warnings = Footage.Copy(new(Folder["in.mov"], Folder[$"out.{extension}"]));

        Assert.Matches(@"Left out: audio stream 1 \(\w*apac\)\.$", warnings[^1]);
        Assert.Single(Probe($"out.{extension}", "stream=codec_name").Split('\n'), line => line.Contains("aac"));
    }

    [Theory, InlineData("48x64"), InlineData("32x32")]
    public void Frames_of_another_size_end_the_clip_even_if_they_have_as_many_pixels(string size)
    {
        string first = Make("first.h264", Picture);
        Join("both.h264", first, Make("second.h264", $"{Picture} -s {size}"));

        var read = Footage.Read(Folder["both.h264"]);

        Assert.Equal(Decode("first.h264"), read.Bytes);
        Assert.Contains($"past frame 9: the frames change size, from 64x48 to {size}", read.Damage);
    }

    [Theory, InlineData("ts", "yuv420p", "yuv444p"), InlineData("h264", "yuv420p10le", "yuv420p")]
    [InlineData("mjpeg", "yuvj422p", "yuvj420p")]
    public void Frames_of_another_pixel_format_are_converted_and_named(string extension, string first, string second)
    {
        string Part(string format) => Make($"{format}.{extension}", extension == "mjpeg"
            ? $"{Picture} -pix_fmt {format} -q:v 2"
            : $"{Picture} -pix_fmt {format} -c:v libx264 -crf 5");

        var read = Footage.Read(Join($"both.{extension}", Part(first), Part(second)));

        Assert.Equal((20, null), (read.Frames.Count, read.Damage));
        Assert.Single(read.Warnings, line => Regex.IsMatch(line, $"to {second} at frame 10.* converted to {first},"));
        double lumaError =
            Enumerable.Range(0, 64).Average(x => Math.Abs(read.Sample(3, 0, x, 30) - read.Sample(13, 0, x, 30)));
        Assert.InRange(lumaError / read.Format.MaxValue, 0, 0.02);
    }

    [Theory, InlineData("mkv"), InlineData("mp4")]
    public void Joined_recordings_follow_one_another_with_their_sound_in_step(string extension)
    {
        // Each has a second of picture and a little more of sound, with a beep in its middle. One clock starts later.
        string Part(int start) => Make($"{start}.ts", "-f lavfi -i testsrc2=s=32x24:d=1 -f lavfi "
            + $"-i aevalsrc='between(t,0.5,0.6)*cos(3000*(t-0.5))':s=48000:d=1.05 -c:a mp2 -output_ts_offset {start}");
        string late = Part(200);
        string early = Part(1);

        Footage.Copy(new(Join("joined.ts", late, early, early), Folder[$"out.{extension}"]));

        var read = Footage.Read(Folder[$"out.{extension}"]);
        double firstFrame = read.Timestamps[0] * read.Info.TimeBase.Value;
        short[] sound = Sound($"out.{extension}");
        double Beep(int second) => Array.FindIndex(sound, second * 8000, sample => sample > 16_000) / 8000.0;
        Assert.Equal(Enumerable.Range(0, 75).Select(n => 40.0 * n), read.Seconds.Select(s => Math.Round(1000 * s, 3)));
        Assert.All([0, 1, 2], second => Assert.Equal(second + 0.5, Beep(second) - firstFrame, tolerance: 0.005));
        Assert.Equal(3.05, sound.Length / 8000.0, tolerance: 0.06);
    }

    [Theory, InlineData(0, "unknown"), InlineData(8, "ycgco"), InlineData(14, "ictcp")]
    public void Rare_colour_tags_can_be_written(int matrix, string kept)
    {
        Make("in.mp4", $"{Picture} -bsf:v "
            + $"h264_metadata=matrix_coefficients={matrix}:colour_primaries=22:transfer_characteristics=5");

        List<string> warnings = Footage.Copy(new(Folder["in.mp4"], Folder["out.mkv"]));

        Assert.Equal(matrix == 0 ? [true] : [], warnings.Select(line => line.Contains("matrix gbr")));
        string tags = Probe("out.mkv", "stream=color_space,color_transfer");
        Assert.Contains($"color_space={kept}|color_transfer=bt470bg", tags);
        Assert.Equal(Decode("in.mp4"), Decode("out.mkv"));
    }

    [Theory]
    [InlineData(null, "avc1|pix_fmt=yuv420p10le|color_transfer=smpte2084")]
    [InlineData("hevc", "hvc1|pix_fmt=yuv420p10le|color_transfer=smpte2084")]
    [InlineData("mpeg4", "mp4v|pix_fmt=yuv420p|color_transfer=unknown")]
    public void HDR_keeps_ten_bits_or_loses_its_tag_and_its_mastering_levels_are_named(string? codec, string expected)
    {
        Make("in.mp4", $"{Picture} -f lavfi -i sine=d=0.4 -vf {Hdr} -pix_fmt yuv420p10le -c:v libx265 -x265-params "
            + "log-level=none:colorprim=bt2020:transfer=smpte2084:colormatrix=bt2020nc:"
            + "master-display=G(8500,39850)B(6550,2300)R(35400,14600)WP(15635,16450)L(40000000,50)");

        List<string> warnings = Footage.Copy(new(Folder["in.mp4"], Folder["out.mp4"]) { Codec = codec });

        Assert.Contains(expected, Probe("out.mp4", "stream=codec_tag_string,pix_fmt,color_transfer"));
        Assert.Single(warnings, line => line.Contains("Mastering display"));
        Assert.Equal(codec == "mpeg4", warnings.Any(line => line.Contains("not tagged as HDR")));
    }

    [Fact]
    public void An_excerpt_has_the_timecode_of_its_first_frame()
    {
        Make("in.mov", $"{Picture} -timecode 01:00:59:20");

        Footage.Copy(new(Folder["in.mov"], Folder["out.mov"]) { Start = 7 });

        Assert.Contains("timecode=01:01:00:02", Probe("out.mov", "stream_tags=timecode"));
        Assert.Contains("duration=0.120000", Probe("out.mov", "format=duration"));
    }

    // FFmpeg decodes ProRes 4444 to 12 bits.
    [Theory, TakesLong]
    [InlineData("prores_ks", "yuv422p10le", "mov", null, "prores|pix_fmt=yuv422p10le")]
    [InlineData("prores_ks", "yuva444p10le", "mov", null, "prores|pix_fmt=yuva444p12le")]
    [InlineData("prores_ks", "yuv422p10le", "mov", 12.0, "h264|pix_fmt=yuv422p10le")]
    [InlineData("ffv1", "yuv420p10le", "mov", null, "h264|pix_fmt=yuv420p10le")]
    [InlineData("ffv1", "yuv422p", "mov", null, "h264|pix_fmt=yuv420p\n")]
    [InlineData("prores_ks", "yuv422p10le", "mp4", null, "h264|pix_fmt=yuv420p\n")]
    public void Deep_video_keeps_its_depth_and_chroma_in_a_mov(
        string codec, string pixels, string extension, double? crf, string stored)
    {
        string input = Make("in.mkv", $"{Picture} -c:v {codec} -pix_fmt {pixels}");

        Footage.Copy(new(input, Folder[$"out.{extension}"]) { Crf = crf });

        Assert.Contains($"codec_name={stored}", Probe($"out.{extension}", "stream=codec_name,pix_fmt"));
        string[] luma = ["-pix_fmt", "gray"];
        Assert.InRange(
            Decode("in.mkv", luma).Zip(Decode($"out.{extension}", luma), (a, b) => Math.Abs(a - b)).Average(), 0, 2);
    }

    [Theory]
    [InlineData("00:00:59;29", 1, "00:01:00;02"), InlineData("00:09:59;29", 1, "00:10:00;00")]
    [InlineData("00:00:00;00", 107_892, "01:00:00;00"), InlineData("00:01:00;02", 1798, "00:02:00;02")]
    [InlineData("23:59:59:29", 2, "00:00:00:01"), InlineData("noon", 1, null)]
    public void Timecodes_count_as_SMPTE_says(string start, long frames, string? expected) =>
        Assert.Equal(expected, Timecode.Advance(start, frames, new(30_000, 1001)));

    private string Join(string name, params string[] parts) => Save(name, [.. parts.SelectMany(File.ReadAllBytes)]);

    private short[] Sound(string name)
    {
        string[] mono8k = ["-af", "aresample=8000:async=1:first_pts=0", "-f", "s16le", "-"];
        return [.. MemoryMarshal.Cast<byte, short>(Programs.Ffmpeg(["-copyts", "-i", Folder[name], .. mono8k]).Bytes)];
    }
}
