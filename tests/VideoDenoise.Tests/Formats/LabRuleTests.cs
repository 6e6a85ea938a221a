using System.Text;

namespace VideoDenoise.Tests.Formats;

/// <summary>What holds for each of a laboratory's formats.</summary>
public class LabRuleTests : FolderTests
{
    public static TheoryData<string> Samples => LabSamples.Names;

    [Theory, MemberData(nameof(Samples))]
    public async Task A_cut_file_gives_every_whole_time_point_and_is_called_damaged(string name)
    {
        Footage clip = LabSamples.FootageOf(name);
        byte[] whole = LabSamples.Write(Folder[name]);
        int[] ends = [.. clip.Frames.Select(frame => whole.AsSpan().IndexOf(frame) + frame.Length)];
        int layers = clip.Info.Axes.Layers;

        // Before the first time point is whole, the channels are an only axis, and so count as time.
        foreach (int length in ends[(layers == 1 ? 0 : layers)..].SelectMany(end => (int[])[end - 1, end]).SkipLast(1))
        {
            DenoiseJob job = new(Save(name, whole[..length]), Folder["out.npy"]) { Filter = "none", Overwrite = true };
            int held = ends.Count(end => end <= length) / layers * layers;
            if (held == 0)
            {
                await Assert.ThrowsAsync<DenoiseException>(() => job.RunAsync());
                continue;
            }

            Assert.NotNull((await job.RunAsync()).Damage);
            Assert.Equal(clip.Frames[..held], Footage.Read(job.Output!).Frames);
        }
    }

    [Theory, MemberData(nameof(Samples))]
    public void A_start_counts_time_points(string name)
    {
        Footage clip = LabSamples.FootageOf(name);
        LabSamples.Write(Folder[name]);

        var read = Footage.Read(Folder[name], start: 2);

        Assert.Equal((clip.Info.Axes, null), (read.Info.Axes, read.Damage));
        Assert.Equal(clip.Frames[(2 * clip.Info.Axes.Layers)..], read.Frames);
    }

    [Theory]
    [InlineData("clip.npy", "(6, 4, 10), }    ", "(6, 4, 99999), } ", "32768")]
    [InlineData("clip.npy", "(6, 4, 10), }        ", "(999999999, 4, 10), }", "limit")]
    [InlineData("layers.npy", "(3, 2, 4, 10), }     ", "(3, 999999, 4, 10), }", "100000")]
    [InlineData("clip.npy", "'|u1'", "'|O' ", "pickled")]
    [InlineData("clip.fits", "   10 ", "99999 ", "32768")]
    public void A_header_past_a_limit_is_refused(string name, string sound, string spoilt, string cause)
    {
        string text = Encoding.Latin1.GetString(LabSamples.Write(Folder[name]));

        Assert.Contains(cause, Footage.Refusal(Save(name, Encoding.Latin1.GetBytes(text.Replace(sound, spoilt)))));
    }

    [Theory]
    [InlineData("a.mat", "MATLAB 5.0", "MATLAB", "-v7.3"), InlineData("a.ims", "\u0089HDF\r\n", "maker", "bfconvert")]
    [InlineData("a.nd2", "", "ND2", "bfconvert"), InlineData("a", "ZISRAWFILE", "CZI", "bfconvert")]
    [InlineData("a.dng", "II*\0", "DNG", "dcraw"), InlineData("a.raw", "", "headerless", "--raw")]
    public void A_format_that_is_not_read_is_named(string name, string start, string format, string remedy)
    {
        string refusal = Footage.Refusal(Save(name, [.. Encoding.Latin1.GetBytes(start), .. new byte[4096]]));

        Assert.Contains(format, refusal);
        Assert.Contains(remedy, refusal);
    }

    [Theory, InlineData("clip.fits"), InlineData("clip.ser"), InlineData("clip.npy"), InlineData("clip.seq")]
    public void Under_a_video_s_name_it_does_not_go_to_FFmpeg(string name)
    {
        var read = Footage.Read(Save("clip.avi", LabSamples.Write(Folder[name])));

        Assert.Equal(LabSamples.FootageOf(name).Frames, read.Frames);
        Assert.Contains("is taken as that", Assert.Single(read.Warnings));
    }
}
