using VideoDenoise.Formats.Metadata;
using VideoDenoise.Live.GenICam;

namespace VideoDenoise.Live;

/// <summary>Shows a live run. It is opened before the source, so that a missing display costs no wait.</summary>
internal interface ILiveView : IDisposable
{
    /// <summary>Is called once, before the first frame is captured.</summary>
    void Attach(LiveSession session);

    /// <summary>Returns when the run ends, or to end it.</summary>
    void Watch(CancellationToken ended);
}

/// <summary>What a view may show and steer.</summary>
internal sealed record LiveSession(
    ClipInfo Clip, LiveFilter Filter, Takes Takes, Preview Preview, LiveMeter Meter, DarkFrames Dark,
    GenICamLink? Camera);
