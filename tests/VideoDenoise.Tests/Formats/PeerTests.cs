namespace VideoDenoise.Tests.Formats;

/// <summary>Reads what tifffile, Astropy and NumPy write, and has them read what we write.</summary>
public class PeerTests : FolderTests
{
    private const string Interpreter = "/usr/bin/python3";

    private static readonly string[] Outputs = ["tif", "ome.tif", "fits", "npy"];

    [Fact]
    public void Samples_and_axes_pass_both_ways()
    {
        string[][] files = [.. Peers("write").Select(line => line.Split(' '))];

        Assert.All(files, file =>
        {
            var read = Footage.Read(Folder[file[0]]);
            (int channels, int slices) = read.Info.Axes;
            Assert.Equal(string.Join(' ', file[1..]), $"{read.Info.FrameCount} {slices} {channels}");
            Assert.Null(read.Damage);
            byte[] samples = File.ReadAllBytes(Folder[$"{file[0]}.samples"]);
            Assert.Equal(Values(read with { Frames = [.. samples.Chunk((int)read.Format.ByteCount)] }), Values(read));
            Array.ForEach(Outputs, output => read.Write(Folder[$"{file[0]}.copy.{output}"]));
        });
        Assert.True(files.Length > 60);
        Assert.Equal(files.Length * Outputs.Length, Peers("check").Length);
    }

    // A NaN may have any bits.
    private static IEnumerable<object> Values(Footage footage) => footage.Format.SampleType == SampleType.Float
        ? Enumerable.Range(0, footage.Frames.Count).SelectMany(footage.Values).Cast<object>()
        : footage.Bytes.Cast<object>();

    private string[] Peers(string command) =>
        Run(Path.Combine(Repository.Root, "tests/VideoDenoise.Tests/Formats/peers.py"), command, Folder.Root);

    private static string[] Run(params string[] arguments)
    {
        Assert.SkipUnless(
            ((string[])["tifffile", "astropy"]).All(name => Directory.Exists($"/usr/lib/python3/dist-packages/{name}")),
            "Debian's python3-tifffile and python3-astropy are not installed.");
        return Programs.Run(new(Interpreter, arguments))
            .Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
