namespace VideoDenoise.Live;

/// <summary>
/// How a live run is doing. Rates and times are means over the last moment; counts are since the start.
/// </summary>
internal sealed record LiveStatus
{
    public TimeSpan Elapsed { get; init; }

    public double InputFps { get; init; }

    public double OutputFps { get; init; }

    public double CaptureMs { get; init; }

    public double FilterMs { get; init; }

    public double EncodeMs { get; init; }

    public double LatencyMs { get; init; }

    public long Dropped { get; init; }

    /// <summary>Frames that came broken from a camera, or not at all.</summary>
    public long Lost { get; init; }

    /// <summary>Frames that either recording has lost.</summary>
    public long Unrecorded { get; init; }

    public string Rates =>
        FormattableString.Invariant($"in {InputFps:0.0} fps, out {OutputFps:0.0} fps, latency {LatencyMs:0.0} ms")
        + $", {Dropped} dropped, {Lost} lost"
        + (Unrecorded == 0 ? "" : $", {Unrecorded} NOT RECORDED");

    public string StageTimes =>
        FormattableString.Invariant($"capture {CaptureMs:0.0} ms, filter {FilterMs:0.0} ms, encode {EncodeMs:0.0} ms");
}
