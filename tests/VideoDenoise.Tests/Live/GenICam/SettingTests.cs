using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live.GenICam;

/// <summary>Finding and setting Aravis's simulated camera, with the whole tool.</summary>
public sealed class SettingTests : FolderTests
{
    [Fact]
    public void The_only_camera_is_found_set_and_recorded_at_its_depth()
    {
        using CameraNetwork network = new();
        network.PlugIn();

        Outcome run = network.Live("genicam:", "--size", "48x32", "--fps", "5000", "--pixel-format", "mono16",
            "--set", "GainRaw=3", "--set", "ExposureTime=10000", "--set", "GainRaw=0", "--raw-out", Folder["raw.tif"],
            "--filter", "none", "--no-window", "--duration", "0.1").Succeeded();

        Assert.Contains(
            "Aravis-Fake-GV01: 48x32, 1000 fps, Mono16, GainRaw=3, ExposureTimeAbs=10000, GainRaw=0.", run.Errors);
        Assert.Contains("did not grant 5000 fps.", run.Errors);
        var recorded = Footage.Read(Folder["raw.tif"]);
        Assert.Equal((new(48, 32, Layout.Grey, 16), new(1000)), (recorded.Format, recorded.Info.Rate));
        Assert.Equal((recorded.Sample(0, 0, 0, 0) + 256 * (47 + 31)) % 65_535, recorded.Sample(0, 0, 47, 31));
        Waiting.Until(() => network.IsReleased, "the camera's release");
    }

    [Fact]
    public void The_list_has_it()
    {
        using CameraNetwork network = new();
        network.PlugIn();

        Assert.Contains(
            "genicam:Aravis-Fake-GV01  GigEVision  (127.0.0.1)\n", network.Live("--list").Succeeded().Output);
    }

    [Theory]
    [InlineData("--set", "ExposurTime=5", "Did you mean 'ExposureTimeAbs'?")]
    [InlineData("--set", "ExposureTime=1", "Give a number from 10 to 10000000.")]
    [InlineData("--set", "GainRaw=2x", "Give a whole number from 0 to 10.")]
    [InlineData("--set", "SensorWidth=2", "is read-only.")]
    [InlineData("--pixel-format", "YUYV", "Choose from BayerBG8, ")]
    public void A_wrong_setting_gets_its_remedy_and_the_camera_is_released(string option, string value, string remedy)
    {
        using CameraNetwork network = new();
        network.PlugIn();

        Outcome run = network.Live(CameraNetwork.Source, "--no-window", option, value);

        AssertRefused(run, 2, remedy);
        Waiting.Until(() => network.IsReleased, "the camera's release");
    }

    [Fact]
    public void No_camera_is_one_line()
    {
        using CameraNetwork network = new();

        AssertRefused(
            network.Live("genicam:", "--no-window"), 1, "No GigE Vision or USB3 Vision camera was found. Check");
    }

    [Fact]
    public void No_library_is_one_line_and_the_list_goes_on_without_it()
    {
        using CameraNetwork network = new();
        Save("libaravis-0.8.so.0", []);
        Outcome Live(params string[] arguments) => Programs.Run(
            network.Inside(["env", $"LD_LIBRARY_PATH={Folder.Root}", Programs.ToolPath, "live", .. arguments]));

        AssertRefused(Live("genicam:", "--no-window"), 1, "apt-get install libaravis-0.8-0");
        Assert.Contains("need Aravis", Live("--list").Succeeded().Errors);
    }

    private static void AssertRefused(Outcome run, int status, string words)
    {
        Assert.Contains(words, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.Equal(status, run.ExitCode);
    }
}
