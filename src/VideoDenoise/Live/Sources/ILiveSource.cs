using VideoDenoise.Formats;
using VideoDenoise.Live.Cameras;

namespace VideoDenoise.Live.Sources;

/// <summary>
/// A source that sets its own pace. Its timestamps start at 0, and a lost source ends with
/// <see cref="IFrameSource.Damage"/>.
/// </summary>
internal interface ILiveSource : IFrameSource
{
    /// <summary>
    /// Whether the first read can be put off. Frames that are timed by their arrival would pile up, and lose their
    /// times.
    /// </summary>
    bool CanWait => true;

    /// <summary>Frames that a camera sent, but that came broken or not at all. Any thread may ask.</summary>
    long Lost => 0;

    /// <summary>The camera whose exposure and gain can be changed, if it is one.</summary>
    IAdjustable? Adjustable => null;
}
