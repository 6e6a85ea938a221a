using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live.GenICam;

// These mostly wait for the protocol's timeouts, so each is a class, and they wait side by side.

public sealed class GoneCameraTests
{
    [Fact]
    public void A_camera_that_goes_ends_the_run_with_a_whole_recording()
    {
        using CameraNetwork network = new();
        network.PlugIn();
        using LiveRun run = new(Ramp.Recording, network: network);
        run.AwaitFrames(20);

        network.Unplug();

        run.EndsWith(3);
        Assert.Contains("was disconnected", run.Errors);
        Assert.Contains($"Recorded {Ramp.WholeFrames(run.Folder["raw.y4m"]).Length} frames", run.Errors);
    }
}

[TakesLong]
public sealed class BusyCameraTests
{
    [Fact]
    public void A_camera_in_use_is_refused_and_left_alone()
    {
        using CameraNetwork network = new();
        network.PlugIn();
        using LiveRun first = new([.. Ramp.Recording, "--set", "AcquisitionFrameRate=50"], network: network);
        first.AwaitFrames(1);

        Outcome second = network.Live(CameraNetwork.Source, "--no-window");

        Assert.Equal(
            (1, "error: Camera 127.0.0.1 is in use. Close the program that has it, on any computer.\n"),
            (second.ExitCode, second.Errors));
        first.AwaitFrames(2);
    }
}

public sealed class AbandonedCameraTests
{
    [Fact]
    public void A_camera_whose_program_was_killed_serves_the_next()
    {
        using CameraNetwork network = new();
        network.PlugIn();
        using LiveRun killed = new(Ramp.Recording, network: network);
        killed.AwaitFrames(1);
        killed.Process.Signal("KILL");

        using LiveRun next = new(Ramp.Recording, network: network);

        next.AwaitFrames(20);
        Assert.DoesNotContain("no frame", next.Errors);
    }
}

public sealed class TriggeredCameraTests
{
    [Fact]
    public void A_trigger_set_after_a_rate_holds_the_frames_back()
    {
        using CameraNetwork network = new();
        network.PlugIn();
        using LiveRun run = new([.. Ramp.Recording, "--set", "TriggerMode=On"], network: network);

        run.Await("It waits for its trigger.");
        Assert.False(run.Process.WaitForExit(1000));
        run.Process.Signal();

        run.EndsWith(130);
        Assert.DoesNotContain("Recorded", run.Errors);
        Waiting.Until(() => network.IsReleased, "the camera's release");
    }
}
