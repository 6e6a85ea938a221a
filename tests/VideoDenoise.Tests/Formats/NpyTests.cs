using System.Text.Json;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.NumPy;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Tests.Formats;

/// <summary>Arrays on pipes and in Fortran order, which NumPy itself writes and reads.</summary>
public class NpyTests : FolderTests
{
    private const string Frames = "a = np.arange(6 * 4 * 5, dtype='u2').reshape(6, 4, 5)\n";

    [Fact]
    public void An_array_passes_through_the_standard_streams()
    {
        Python(Frames + "np.save('0', a); np.save('1', a.astype('>f8')); np.save('2', np.stack([a, a + 1, a + 2], -1))");

        for (int i = 0; i < 3; i++)
        {
            Save($"{i}.out", Pipe($"{i}.npy", "--start", "1", "--frames", "9").Succeeded().Bytes);
        }

        Assert.Equal("True", Python("print(all(np.array_equal(np.load(f'{i}.out'), np.load(f'{i}.npy')[1:]) for i in range(3)))"));
    }

    [Fact]
    public void Frames_of_unknown_count_are_an_array_each_also_once_saved()
    {
        Python(Frames + "with open('each.npy', 'wb') as f: [np.save(f, frame) for frame in a]\nnp.save('whole', a)");

        Save("out.npy", Pipe("each.npy", "--frames", "100").Succeeded().Bytes);

        Assert.Equal("True b''", Python(
            Frames + "f = open('out.npy', 'rb'); print(np.array_equal([np.load(f) for _ in a], a), f.read())"));
        Assert.Equal(Footage.Read(Folder["whole.npy"]).Frames, Footage.Read(Folder["out.npy"]).Frames);
    }

    [Fact]
    public void A_file_goes_to_a_pipe_as_the_array_that_describe_announces()
    {
        var clip = Footage.Noise(new(7, 5, Layout.Grey, 12), 12, new(4000)).InLayers(2, 3);
        string path = Save("a.tif", clip);

        Save("out.npy", Programs.Tool("denoise", path, "-o", "-", "--extension", "npy", "--filter", "none").Succeeded().Bytes);
        using var json = JsonDocument.Parse(Programs.Tool("describe", path, "--times").Succeeded().Bytes);

        string Member(string name) => json.RootElement.GetProperty(name).ToString();
        Assert.Equal(
            $"{Member("dtype")} {string.Join(' ', "frames slices channels height width".Split(' ').Select(Member))}",
            Python("a = np.load('out.npy'); print(a.dtype.str, *a.shape)"));
        Assert.Equal(clip.Frames, Footage.Read(Folder["out.npy"]).Frames);
        Assert.Equal([0, 0.00025], json.RootElement.GetProperty("times_s").Deserialize<double[]>()!);
    }

    [Theory]
    [InlineData("np.save(f, a); f.truncate(f.tell() - 1)", 3, "ends after 5 whole frames")]
    [InlineData("np.save(f, a); np.save(f, a)", 3, "more follows its array")]
    [InlineData("np.save(f, a[0]); np.save(f, a[1].T.copy())", 3, "another type or shape")]
    [InlineData("np.save(f, np.asfortranarray(a))", 2, "Save this array as a file")]
    [InlineData("np.save(f, np.zeros((3, 2, 8, 8), 'u1'))", 2, "Save this array as a file")]
    [InlineData("np.save(f, a); f.seek(90); f.write(b'# first_frame=7')", 2, "begins at frame 7, but frame 0 is needed")]
    [InlineData("np.save(f, a); f.truncate(20)", 1, "ends before its header does")]
    public void What_a_pipe_cannot_be_read_as_is_said(string write, int status, string cause)
    {
        Python($"{Frames}with open('in.npy', 'wb') as f: {write}");

        Outcome outcome = Pipe("in.npy");

        Assert.Equal(status, outcome.ExitCode);
        Assert.Contains(cause, outcome.Errors);
    }

    [Fact]
    public void Fortran_order_reads_as_C_order_does()
    {
        (string Shape, string Type, string? Axes)[] arrays =
        [
            ("6, 4, 5", "u1", null), ("4, 5", ">u2", null), ("6, 4, 5, 3", "f8", null), ("6, 3, 2, 4, 5", "i4", null),
            ("2, 6, 4, 5", "u2", "CTYX"), ("6, 4, 5", "u2", "TC2YX"), ("4, 5, 6", "u2", "YXT"), ("5, 4, 6", "u2", "XYT"),
            ("4, 5, 3, 6", "u2", "YXST"), ("4, 5, 2, 6", "u2", "YXCT"),
        ];
        Python(string.Concat(arrays.Select((array, i) =>
            $"a = np.random.default_rng({i}).integers(0, 250, ({array.Shape})).astype('{array.Type}')\n"
                + $"np.save('c{i}', a); np.save('f{i}', np.asfortranarray(a))\n")));

        Assert.All(arrays.Index(), each =>
        {
            var c = Footage.Read(Folder[$"c{each.Index}.npy"], axes: each.Item.Axes);
            var fortran = Footage.Read(Folder[$"f{each.Index}.npy"], axes: each.Item.Axes);
            Assert.Equal(
                (c.Format, c.Info.Axes, c.Info.Details.Shape!.Order),
                (fortran.Format, fortran.Info.Axes, fortran.Info.Details.Shape!.Order));
            Assert.Equal(c.Frames, fortran.Frames);
        });
        Assert.Contains("cut short", Footage.Refusal(Save("cut.npy", File.ReadAllBytes(Folder["f0.npy"])[..^1])));
    }

    [Fact]
    public void Fortran_order_is_read_in_blocks_where_memory_is_short()
    {
        Python(Frames + "np.save('f', np.asfortranarray(a)); np.save('c', a)");
        using InputFile file = new(Folder["f.npy"]);
        using FileStream stream = File.OpenRead(file.Name);
        var header = NpyHeader.Read(file.Name, stream.ReadExactly);
        (ClipInfo clip, ArrayShape shape) = NpyArray.Of(new(file.Name, _ => { }), header);
        FortranImages images = new(file, header, shape, clip.Format, room: 4 * clip.Format.ByteCount);
        using Frame frame = new(clip.Format);
        List<byte[]> expected = Footage.Read(Folder["c.npy"]).Frames;

        Assert.All((int[])[0, 3, 4, 5, 1], index =>
        {
            images.Read(index, frame.Picture);
            Assert.Equal(expected[index], frame.Bytes.ToArray());
        });
    }

    private Outcome Pipe(string name, params string[] options) => Programs.Run(
        new(Programs.ToolPath, ["denoise", "-", "-o", "-", "--filter", "none", .. options]), File.ReadAllBytes(Folder[name]));
}
