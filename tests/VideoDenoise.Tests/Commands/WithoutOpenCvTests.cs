using VideoDenoise.Formats.Metadata;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Commands;

/// <summary>The tool as on a cluster node or on Arm, where OpenCV's native library is absent.</summary>
public sealed class WithoutOpenCvTests(WithoutOpenCvTests.BareTool tool)
    : IClassFixture<WithoutOpenCvTests.BareTool>, IDisposable
{
    private static readonly Footage Grey = Footage.Noise(new(16, 8, Layout.Grey), 2);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, UsesFfmpeg, TakesLong]
    [InlineData("tif")]
    [InlineData("y4m")]
    [InlineData("mkv")]
    public void Every_kind_of_clip_comes_out_as_it_does_with_the_library(string extension)
    {
        var mosaic = Footage.Noise(new(16, 8, Layout.Bayer, 12) { Pattern = BayerPattern.Gbrg }, 2);
        File.WriteAllBytes(_folder["mosaic.cine"], CameraFiles.Cine(mosaic, 16));
        Footage.Noise(new(16, 8, Layout.Rgb), 2).Write(_folder["stack.tif"]);
        Grey.Write(_folder["plain.y4m"]);
        Grey.Write(_folder["pages/%02d.tif"]);
        ClipInfo turned = Grey.Info with { Details = new() { Orientation = new(90) } };
        (Grey with { Info = turned }).Write(_folder["turned.mp4"]);
        string[] inputs = ["mosaic.cine", "stack.tif", "plain.y4m", "pages", "turned.mp4"];

        Run($"denoise {string.Join(' ', inputs)} -o bare/ --extension {extension} --filter none").Succeeded();

        foreach (string input in inputs)
        {
            string name = Path.ChangeExtension(input, extension);
            Footage.Copy(new(_folder[input], _folder[$"full-{name}"]));
            Assert.Equal(Footage.Read(_folder[$"full-{name}"]).Bytes, Footage.Read(_folder[$"bare/{name}"]).Bytes);
        }
    }

    [Theory]
    [InlineData("denoise in.y4m -o out/%02d.tif")]
    [InlineData("denoise in.y4m -o out.y4m --levels auto --gamma 2 --crop 1,1,9,5 --side-by-side")]
    [InlineData("live in.y4m --no-window --filter median -o out.y4m")]
    [InlineData("compare in.y4m in.y4m")]
    [InlineData("info in.y4m")]
    [InlineData("try in.y4m -o out.png --filter median")]
    [InlineData("compare in.y4m in.y4m --picture out.png")]
    public void What_opens_no_window_works(string command)
    {
        Grey.Write(_folder["in.y4m"]);

        Assert.DoesNotContain("OpenCV", Run(command).Succeeded().Errors);
    }

    [Theory, InlineData("png"), InlineData("bmp"), InlineData("jpg")]
    public void Images_are_written_and_read(string extension)
    {
        Grey.Write(_folder["in.y4m"]);
        Grey.Write(_folder[$"full/%d.{extension}"]);

        Run($"denoise in.y4m -o bare/%d.{extension} --filter none").Succeeded();
        Run("denoise bare -o out.npy --filter none").Succeeded();

        Assert.Equal(Footage.Read(_folder["full"]).Frames, Footage.Read(_folder["out.npy"]).Frames);
    }

    [Theory]
    [InlineData("denoise stills/0.pgm -o out.tif", "Reading 'stills/0.pgm'")]
    [InlineData("denoise stills -o out.tif", "Reading 'stills'")]
    [InlineData("denoise in.y4m -o out/%02d.webp", "Writing 'out/%02d.webp'")]
    public void What_needs_the_library_says_so_in_one_line(string command, string task)
    {
        Grey.Write(_folder["in.y4m"]);
        Grey.Write(_folder["stills/%d.pgm"]);

        Outcome outcome = Run(command);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"^error: {task} needs OpenCV, [^\n]*OpenCvSharpExtern, is missing[^\n]*\n$", outcome.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root, "out*"));
    }

    [Fact]
    public void A_system_library_that_OpenCv_lacks_is_named()
    {
        const string Loader = """
            Unable to load shared library 'OpenCvSharpExtern' or one of its dependencies.
            libgtk-3.so.0: cannot open shared object file: No such file or directory
            /app/OpenCvSharpExtern: cannot open shared object file: No such file or directory
            """;

        Assert.Matches("libgtk-3.so.0, which is missing.*apt-get install", OpenCvLibrary.Explain(Loader));
    }

    private Outcome Run(string command) =>
        Programs.Run(new(tool.Program, command.Split(' ')) { WorkingDirectory = _folder.Root });

    /// <summary>A copy of the tool without the library, and without those that only their own formats may load.</summary>
    public sealed class BareTool : IDisposable
    {
        private readonly TempFolder _copy = new();

        public BareTool()
        {
            foreach (FileInfo file in new DirectoryInfo(AppContext.BaseDirectory).GetFiles())
            {
                if (!((string[])["OpenCvSharpExtern", "PureHDF", "ZstdSharp"]).Any(file.Name.Contains))
                {
                    file.CopyTo(_copy[file.Name]);
                }
            }
        }

        public string Program => _copy[Path.GetFileName(Programs.ToolPath)];

        public void Dispose() => _copy.Dispose();
    }
}
