using OpenCvSharp;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Live.Cameras;

public sealed class ControlTests : FolderTests
{
    [Fact]
    public void Keys_set_a_webcams_exposure_and_gain_and_its_automatic_exposure_is_given_back()
    {
        Save("0", [.. Enumerable.Repeat((byte)200, 32 * 24)]);
        using Desktop desktop = new();
        MockCamera camera = new(Folder, "GREY") { State = "endless" };
        using LiveRun run = new(camera.Start(MockCamera.Index, "--filter", "none"), desktop.Display);
        desktop.Xdotool("mousemove 300 300");
        run.Await(() => Brightness(desktop) > 20, "the first picture");

        desktop.Xdotool("key bracketright bracketright comma period");
        run.Await("Camera: ExposureTime=31300, Gain=12");
        desktop.Xdotool("key q");

        run.EndsWith(0);
        Assert.Equal(["auto=1", "exposure=221", "exposure=313", "gain=4", "gain=12", "auto=3"],
            File.ReadAllLines(Folder["controls"]));
    }

    private static double Brightness(Desktop desktop)
    {
        using Mat screen = desktop.Screenshot();
        return screen.Mean().Val0;
    }
}
