namespace VideoDenoise.Testing;

/// <summary>Finds files of the checkout, and the third-party footage that some tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>The path of a file of outside footage. The test is skipped where it is absent.</summary>
    public static string Data(string name)
    {
        string folder = Environment.GetEnvironmentVariable("VIDEODENOISE_DATA") ?? Path.Combine(Root, "../shared/data");
        string path = Path.GetFullPath(Path.Combine(folder, name));
        Assert.SkipUnless(Path.Exists(path), $"{name} is absent: set VIDEODENOISE_DATA.");
        return path;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "VideoDenoise.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
