using System.Text;
using static VideoDenoise.Tests.Formats.CameraFiles;

namespace VideoDenoise.Tests.Formats;

public class PhotronTests : FolderTests
{
    private static readonly Footage Grey = Footage.Noise(new(16, 6, Layout.Grey, 12), 4, new(15_000));

    [Theory, InlineData(false, 8, 8), InlineData(false, 12, 12), InlineData(false, 12, 16)]
    [InlineData(false, 16, 16), InlineData(true, 8, 8), InlineData(true, 12, 12), InlineData(true, 16, 16)]
    public void Any_name_of_either_kind_of_pair_gives_the_stored_samples(bool isColour, int depth, int storedBits)
    {
        var shot = Footage.Noise(new(22, 5, isColour ? Layout.Rgb : Layout.Grey, depth), 3, new(30_000));
        string[] names =
        [
            Save("old.cih", Encoding.ASCII.GetBytes(Cih(shot, storedBits))), Save("old.mraw", Mraw(shot, storedBits)),
            Save("NEW.CIHX", Cihx(shot, storedBits)), Save("NEW.MRAW", Mraw(shot, storedBits)),
        ];

        Assert.All(names.Select(name => Footage.Read(name)), read =>
        {
            Assert.Equal((shot.Format, shot.Info.Rate), (read.Format, read.Info.Rate));
            Assert.Equal(shot.Frames, read.Frames);
        });
    }

    [Theory, InlineData("utf-8", "é"), InlineData("utf-16", "高速"), InlineData("shift_jis", "表示ソ"),
        InlineData("latin1", "µs à 20°")]
    public void A_header_as_Windows_saves_it_reads_the_same(string codePage, string comment)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string header = Cih(Grey, 12).Replace("remark", comment).Replace("15000", "15000,5").ReplaceLineEndings("\r\n");
        Save("shot.mraw", Mraw(Grey, 12));

        var read = Footage.Read(Save("shot.CIH", [.. encoding.Preamble, .. encoding.GetBytes(header)]));

        Assert.Equal(new(30_001, 2), read.Info.Rate);
        Assert.Equal(Grey.Frames, read.Frames);
    }

    [Theory, InlineData("15,000"), InlineData("15.000"), InlineData("fast")]
    public void A_rate_that_could_be_misread_is_refused(string rate)
    {
        Save("shot.mraw", Mraw(Grey, 12));

        Assert.Contains($"'{rate}'",
            Footage.Refusal(Save("shot.cih", Encoding.ASCII.GetBytes(Cih(Grey, 12).Replace("15000", rate)))));
    }

    [Fact]
    public void A_cut_file_gives_its_whole_frames()
    {
        Save("shot.cihx", Cihx(Grey, 12));

        var read = Footage.Read(Save("shot.mraw", Mraw(Grey, 12)[..^1]), start: 1);

        Assert.Equal(Grey.Frames[1..3], read.Frames);
        Assert.Contains("should hold 4 frames, but ends after 3", read.Damage);
    }

    [Fact]
    public void Entities_and_deep_nesting_are_refused()
    {
        Save("shot.mraw", Mraw(Grey, 12));
        string entity = $"<!DOCTYPE cih [<!ENTITY e SYSTEM \"{Folder["shot.mraw"]}\">]>";
        string deep = string.Concat(Enumerable.Repeat("<a>", 100).Concat(Enumerable.Repeat("</a>", 100)));

        Assert.Contains("entities are never expanded",
            Footage.Refusal(Save("shot.cihx", Cihx(Grey, 12, entity, "<a>&e;</a>"))));
        Assert.Contains("limit of 64 levels", Footage.Refusal(Save("shot.cihx", Cihx(Grey, 12, extra: deep))));
    }

    [Fact]
    public void The_other_file_must_lie_beside_it()
    {
        Directory.CreateDirectory(Folder["inner"]);
        string header = Save("inner/shot.cihx", Cihx(Grey, 12));
        Assert.Contains("needs 'shot.mraw' beside it", Footage.Refusal(header));

        File.CreateSymbolicLink(Folder["inner/shot.mraw"], Save("elsewhere", Mraw(Grey, 12)));
        Assert.Contains("leads out of its folder", Footage.Refusal(header));
    }
}
