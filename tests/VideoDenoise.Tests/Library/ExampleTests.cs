using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using OpenCvSharp;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Library;

/// <summary>Compiles the C# in the docs as a user's program, which sees only the public API, and runs it.</summary>
public sealed partial class ExampleTests : IDisposable
{
    private const string ImplicitUsings =
        "global using System; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] References = ["System.Private.CoreLib", "System.Runtime", "System.Console",
        "OpenCvSharp", "VideoDenoise", "VideoDenoise.Filters"];

    private readonly TempFolder _folder = new();

    public ExampleTests()
    {
        Programs.Ffmpeg("-i", NoisyClip.Write(_folder["in.y4m"]), "-frames:v", "1", _folder["noisy.png"], "-pix_fmt",
            "yuv420p", _folder["noisy.mp4"]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_readmes_example_cleans_the_sample()
    {
        Directory.CreateDirectory(_folder["media"]);
        File.Copy(Path.Combine(Repository.Root, "media", "shock.tif"), _folder["media/shock.tif"]);

        Assert.Contains("48 frames", RunExamples("README.md"));
        Assert.True(File.Exists(_folder["cleaned.tif"]));
    }

    [Fact, UsesFfmpeg, TakesLong]
    public void The_manuals_examples_clean_a_still_and_a_clip()
    {
        string output = RunExamples("docs/library.md");

        using Mat noisy = Cv2.ImRead(_folder["noisy.png"]), clean = Cv2.ImRead(_folder["clean.png"]);
        Assert.Equal(noisy.Size(), clean.Size());
        Assert.NotEqual(0, Cv2.Norm(noisy, clean));
        Assert.Contains("5 frames", output);
        Assert.True(File.Exists(_folder["clean.mkv"]));
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    private string RunExamples(string page) =>
        string.Concat(Example().Matches(File.ReadAllText(Path.Combine(Repository.Root, page))).Select(match => Run(match.Groups[1].Value)));

    private string Run(string code)
    {
        string[] libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        var program = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(code)],
            libraries.Where(path => References.Contains(Path.GetFileNameWithoutExtension(path)))
                .Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        Assert.Empty(
            program.Emit(
                _folder["Example.dll"]).Diagnostics.Where(diagnostic =>
                    diagnostic.Severity >= DiagnosticSeverity.Warning));

        // It borrows the tool's libraries.
        foreach (string library in Directory.GetFileSystemEntries(AppContext.BaseDirectory)
            .Where(path => !Path.Exists(_folder[Path.GetFileName(path)])))
        {
            File.CreateSymbolicLink(_folder[Path.GetFileName(library)], library);
        }

        string[] arguments = ["exec", "--runtimeconfig", Programs.ToolPath + ".runtimeconfig.json", "--depsfile",
            Programs.ToolPath + ".deps.json", "Example.dll"];
        return Programs.Run(new("dotnet", arguments) { WorkingDirectory = _folder.Root }).Succeeded().Output;
    }
}
