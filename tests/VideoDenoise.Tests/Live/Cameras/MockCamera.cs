using System.Diagnostics;

namespace VideoDenoise.Tests.Live.Cameras;

/// <summary>Runs our tool with the driver in mock-camera.c, cut off from the network and from real cameras.</summary>
internal sealed class MockCamera(TempFolder folder, string formats)
{
    public const string Index = "90";

    // The new /dev holds the mock's name and nothing else.
    private static readonly string[] Isolation =
    [
        "--map-root-user", "--net", "--mount",
        "sh", "-c", $"mount -t tmpfs none /dev && touch /dev/video{Index} && exec \"$@\"", "sh",
    ];

    private static readonly Lazy<bool> CanIsolate = new(() =>
        OperatingSystem.IsLinux() && Programs.Run(new("unshare", [.. Isolation, "true"])).ExitCode == 0);

    private static readonly Lazy<string> Driver = new(() =>
    {
        string source = Path.Combine(Repository.Root, "tests/VideoDenoise.Tests/Live/Cameras/mock-camera.c");
        string library = Path.Combine(AppContext.BaseDirectory, "mock-camera.so");
        Programs.Run(new("gcc", ["-shared", "-fPIC", source, "-o", library, "-ldl", "-lm"])).Succeeded();
        return library;
    });

    public string Intervals { get; init; } = "1/30";

    public string State { get; init; } = "";

    public string Colour { get; init; } = "";

    public int Stride { get; init; }

    /// <summary>Records the buffers to raw.tif. The camera is unplugged after the last.</summary>
    public Outcome Record(IEnumerable<byte[]> buffers, params string[] options)
    {
        foreach ((int index, byte[] buffer) in buffers.Index())
        {
            File.WriteAllBytes(folder[$"{index}"], buffer);
        }

        return Live([Index, "--no-window", "--filter", "none", "--raw-out", folder["raw.tif"], .. options]);
    }

    public void FlagAsSpoilt(int buffer) => File.WriteAllBytes(folder[$"{buffer}.spoilt"], []);

    public void Skip(int buffer) => File.WriteAllBytes(folder[$"{buffer}.skipped"], []);

    public Outcome Live(params string[] arguments) => Programs.Run(Start(arguments));

    public ProcessStartInfo Start(params string[] arguments)
    {
        Assert.SkipUnless(CanIsolate.Value, "Cameras are tested in namespaces of their own, and none can be made.");

        // The loader would split a full path at its spaces.
        string[] settings =
        [
            $"LD_LIBRARY_PATH={Path.GetDirectoryName(Driver.Value)}",
            $"LD_PRELOAD={Path.GetFileName(Driver.Value)}",
            $"MOCK_FRAMES={folder.Root}",
            $"MOCK_FORMATS={formats}",
            $"MOCK_INTERVALS={Intervals}",
            $"MOCK_STRIDE={Stride}",
            $"MOCK_COLOUR={Colour}",
            $"MOCK_STATE={State}",
        ];
        string[] command = ["env", .. settings, Programs.ToolPath, "live", .. arguments];
        return new("unshare", [.. Isolation, .. command]);
    }
}
