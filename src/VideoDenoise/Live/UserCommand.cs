using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.Triggering;

namespace VideoDenoise.Live;

/// <summary>What a user can do to a live run. Keys, buttons and standard input all send these to its <see cref="LiveSession"/>.</summary>
internal abstract record UserCommand
{
    /// <summary>Begins a take, which ends by itself after so many seconds, if any are given.</summary>
    public sealed record Record(double? Seconds = null) : UserCommand;

    public sealed record StopRecording : UserCommand;

    /// <summary>Names the coming takes. An empty name brings the usual ones back.</summary>
    public sealed record NameTakes(string Name) : UserCommand;

    public sealed record Arm(RingSettings Ring) : UserCommand;

    public sealed record Disarm : UserCommand;

    public sealed record Trigger : UserCommand;

    public sealed record UseFilter(string Chain) : UserCommand;

    public sealed record TakeDarkFrames : UserCommand;

    public sealed record ForgetDarkFrames : UserCommand;

    /// <summary>A replayed file stands still. Of any other source only the picture does, and recording goes on.</summary>
    public sealed record Pause(bool IsPaused) : UserCommand;

    /// <summary>Sets the nearest value that the camera allows.</summary>
    public sealed record SetControl(CameraControl Control, double Value) : UserCommand;

    public sealed record StepControl(CameraControl Control, int Notches) : UserCommand;

    /// <summary>Saves the frame that is shown, cleaned and raw.</summary>
    public sealed record Snapshot : UserCommand;

    public sealed record Quit : UserCommand;
}
