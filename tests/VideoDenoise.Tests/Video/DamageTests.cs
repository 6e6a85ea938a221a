using System.Text;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Video;

/// <summary>A video is damaged if frames are lost or concealed, whatever else FFmpeg finds to say.</summary>
[UsesFfmpeg]
public class DamageTests : FolderTests
{
    private const string Noise = "-f lavfi -i testsrc2=s=64x48:d=1,noise=alls=40:allf=t";

    [Fact]
    public void A_missing_chapter_track_is_no_damage()
    {
        Save("tags.txt", Encoding.ASCII.GetBytes(";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/25\nSTART=0\nEND=9\n"));
        byte[] bytes = File.ReadAllBytes(Make("whole.mp4", $"{Noise} -i @tags.txt -map_chapters 1"));
        bytes[bytes.AsSpan().LastIndexOf("chap"u8) + 7] = 77;

        var read = Footage.Read(Save("in.mp4", bytes));

        Assert.Equal((25, null), (read.Frames.Count, read.Damage));
        Assert.Contains("chapter track not found), but no frame", Assert.Single(read.Warnings));
        using IFrameSource source = Clips.Open(new(Folder["in.mp4"], _ => { }));
        Assert.Equal((25, null), (source.CountFrames(default), source.Shortfall));
    }

    [Theory, InlineData("h264"), InlineData("mkv")]
    public void A_broken_note_in_the_bitstream_is_no_damage_even_where_the_rate_varies(string extension)
    {
        string whole = Make($"whole.{extension}", $"{Noise},select='not(between(n,5,9))' {KeepEveryFrame}");
        byte[] bytes = File.ReadAllBytes(whole);

        // The encoder's note on itself now claims to be far longer than it is.
        bytes.AsSpan(bytes.AsSpan().IndexOf<byte>([6, 5, 0xFF, 0xFF]) + 2, 8).Fill(0xFF);

        var read = Footage.Read(Save($"in.{extension}", bytes));

        Assert.Null(read.Damage);
        Assert.Equal(Decode($"whole.{extension}"), read.Bytes);
    }

    [Fact]
    public void A_cut_that_takes_only_the_index_is_no_damage()
    {
        byte[] bytes = File.ReadAllBytes(Make("whole.mkv", $"{Noise} -c:v ffv1"));

        var read = Footage.Read(Save("in.mkv", bytes[..^10]));

        Assert.Equal((25, null), (read.Frames.Count, read.Damage));
    }

    [Fact]
    public void An_AVI_with_an_empty_frame_after_each_is_whole()
    {
        Make("in.mkv", $"{Noise} -c:v mjpeg");

        var read = Footage.Read(Make("in.avi", "-i @in.mkv -c copy -r 50"));

        Assert.Equal((25, null), (read.Frames.Count, read.Damage));
    }

    [Theory]
    [InlineData("mp4", "libx264 -crf 5"), InlineData("ts", "mpeg2video -q:v 2"), InlineData("mov", "ffv1 -level 3")]
    [InlineData("avi", "mjpeg -q:v 2"), InlineData("mkv", "libx264 -g 1")]
    public void Overwritten_pictures_are_damage(string extension, string codec)
    {
        byte[] bytes = File.ReadAllBytes(Make($"whole.{extension}", $"{Noise} -c:v {codec}"));
        bytes.AsSpan(bytes.Length / 2, 4000).Clear();

        var read = Footage.Read(Save($"in.{extension}", bytes));

        Assert.NotEqual(Decode($"whole.{extension}"), read.Bytes);
        Assert.Contains("cut short", read.Damage);
    }
}
