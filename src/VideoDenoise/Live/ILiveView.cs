namespace VideoDenoise.Live;

/// <summary>Shows a live run. It is opened before the source, so that a missing display costs no wait.</summary>
internal interface ILiveView : IDisposable
{
    /// <summary>Is called once, before the first frame is captured.</summary>
    void Attach(LiveSession session);

    /// <summary>Returns when the run ends, or to end it. From then on the session's frames must not be used.</summary>
    void Watch(CancellationToken ended);
}
