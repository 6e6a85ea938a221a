using System.Text.Json.Nodes;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Viewer;

public sealed class ServedFolderTests : IDisposable
{
    private readonly Session _session = new();

    public ServedFolderTests()
    {
        NoisyClip.Write(_session["in.y4m"]);
        NoisyClip.Write(_session.Outside("other.y4m"));
        File.CreateSymbolicLink(_session["near.y4m"], "in.y4m");
        File.CreateSymbolicLink(_session["far.y4m"], _session.Outside("other.y4m"));
        File.CreateSymbolicLink(_session["dangling.y4m"], _session.Outside("new.y4m"));
        Directory.CreateSymbolicLink(_session["door"], _session.Outside(""));
        Directory.CreateDirectory(_session["frames"]);
        File.CreateSymbolicLink(_session["frames/f001.tif"], _session.Outside("other.y4m"));
        File.CreateSymbolicLink(_session["shot.mraw"], _session.Outside("other.y4m"));
        File.WriteAllText(_session["shot.cih"], "");
    }

    public void Dispose() => _session.Dispose();

    [Theory]
    [InlineData("../served-not/other.y4m")]
    [InlineData("frames/../../served-not/new.y4m")]
    [InlineData("far.y4m")]
    [InlineData("far.y4m/entry/data")]
    [InlineData("dangling.y4m")]
    [InlineData("door/other.y4m")]
    [InlineData("door/new.y4m")]
    [InlineData("frames")]
    [InlineData("frames/f%03d.tif")]
    [InlineData("shot.cih")]
    [InlineData(null)]
    public void Nothing_outside_is_read_or_written(string? name)
    {
        name ??= _session.Outside("other.y4m");
        byte[] before = File.ReadAllBytes(_session.Outside("other.y4m"));
        var clip = new { name = "in.y4m" };

        string[] refusals =
        [
            _session.Refusal("open", new { clip = new { name } }),
            _session.Refusal("frame", new { clip, frame = 0, cleaning = new { dark = name } }),
            _session.Refusal("audit", new { clip, frame = 0, cleaning = new { flat = name } }),
            _session.Refusal("export", new { clip, cleaning = new { }, output = name, overwrite = true }),
        ];

        Assert.All(refusals, refusal => Assert.Contains("leads outside", refusal));
        Assert.Equal(before, File.ReadAllBytes(Assert.Single(Directory.GetFiles(_session.Outside("")))));
    }

    [Fact]
    public void Only_what_lies_inside_is_listed()
    {
        JsonArray entries = _session.Ask("list", new { })["entries"]!.AsArray();

        Assert.Equal(["frames", "in.y4m", "near.y4m", "shot.cih"], entries.Select(entry => (string?)entry!["name"]));
        Assert.Contains("leads outside", _session.Refusal("list", new { folder = "door" }));
        Assert.Contains("leads outside", _session.Refusal("list", new { folder = ".." }));
    }

    [Fact]
    public void A_link_that_stays_inside_is_followed() =>
        Assert.Equal(5, (int)_session.Ask("open", new { clip = new { name = "near.y4m" } })["frames"]!);

    [Theory]
    [InlineData("-")]
    [InlineData("file://in.y4m")]
    public void A_name_is_never_a_stream(string name) =>
        Assert.Matches("does not exist|no such|There is no", _session.Refusal("open", new { clip = new { name } }));

    [Fact]
    public void A_pipe_is_refused()
    {
        Programs.Run(new("mkfifo", [_session["pipe.y4m"]])).Succeeded();

        Assert.StartsWith("'pipe.y4m' is a pipe", _session.Refusal("open", new { clip = new { name = "pipe.y4m" } }));
    }
}
