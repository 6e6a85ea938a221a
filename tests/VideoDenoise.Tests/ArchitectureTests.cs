using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnitV3;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace VideoDenoise.Tests;

public sealed partial class ArchitectureTests
{
    // Each may use only those before it.
    private static readonly string[] Projects =
        ["VideoDenoise.Filters", "VideoDenoise.Formats", "VideoDenoise", "VideoDenoise.Cli"];

    private static readonly Lazy<Architecture> Product = new(() =>
        new ArchLoader().LoadAssemblies([.. Projects.Select(System.Reflection.Assembly.Load)]).Build());

    [Fact]
    public void Projects_depend_one_way()
    {
        var backward = Uses().Where(use => Rank(use.From) < Rank(use.To));

        Assert.Empty(backward.Select(use => $"{use.From.FullName} uses {use.To.FullName}"));
    }

    [Fact]
    public void Folders_depend_one_way()
    {
        var crossings = Uses()
            .Where(use => FolderOf(use.From) != FolderOf(use.To))
            .DistinctBy(use => (FolderOf(use.From), FolderOf(use.To)))
            .ToList();
        Assert.True(crossings.Count > 50, "Dependencies were not found.");

        // Only cycles are left once no more can go that lead nowhere or come from nowhere.
        while (crossings.RemoveAll(IsLooseEnd([.. crossings])) > 0)
        {
        }

        Assert.True(crossings.Count == 0, "These close a cycle among folders:\n"
            + string.Join('\n', crossings.Select(use => $"{use.From.FullName} uses {use.To.FullName}")));
    }

    [Fact]
    public void Filters_use_neither_files_nor_OpenCV() => Types()
        .That().ResideInAssembly(typeof(IFilter).Assembly)
        .Should().NotDependOnAny(Types(includeReferenced: true).That().HaveFullNameMatching(@"^(OpenCv|System\.IO\.)"))
        .Check(Product.Value);

    [Fact]
    public void A_folder_is_a_namespace()
    {
        string root = Path.Combine(Repository.Root, "src");
        var files = Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => path.Split('/') is not [_, "obj" or "bin", ..]);

        var strays = files.Where(path =>
        {
            Match line = NamespaceLine().Match(File.ReadAllText(Path.Combine(root, path)));
            return line.Success && line.Groups[1].Value != path[..path.LastIndexOf('/')].Replace('/', '.');
        });

        // The filters throw these, and they are part of the public API, which has one namespace.
        Assert.Equal(
            ["VideoDenoise.Filters/DenoiseException.cs", "VideoDenoise.Filters/UsageException.cs"], strays.Order());
    }

    private static IEnumerable<(IType From, IType To)> Uses() => Product.Value.Types
        .SelectMany(type => type.Dependencies.Select(dependency => (From: type, To: dependency.Target)))
        .Where(use => IsOurs(use.From) && IsOurs(use.To));

    private static Predicate<(IType From, IType To)> IsLooseEnd((IType From, IType To)[] crossings)
    {
        HashSet<string> users = [.. crossings.Select(use => FolderOf(use.From))];
        HashSet<string> used = [.. crossings.Select(use => FolderOf(use.To))];
        return use => !used.Contains(FolderOf(use.From)) || !users.Contains(FolderOf(use.To));
    }

    // The loader takes a type parameter for a type, declared wherever it first met one of that name.
    private static bool IsOurs(IType type) => !type.IsGenericParameter && Rank(type) >= 0
        && type.Namespace.FullName.StartsWith("VideoDenoise", StringComparison.Ordinal);

    private static int Rank(IType type) => Array.IndexOf(Projects, type.Assembly?.Name.Split(',')[0]);

    private static string FolderOf(IType type) => $"{Rank(type)} {type.Namespace.FullName}";

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();
}
