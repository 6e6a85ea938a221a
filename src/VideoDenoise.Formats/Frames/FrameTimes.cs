namespace VideoDenoise.Formats.Frames;

/// <summary>What a frame has cost so far, in <see cref="System.Diagnostics.Stopwatch"/> ticks.</summary>
/// <param name="Began">The moment from which its latency counts.</param>
/// <param name="Capture">The time spent reading it.</param>
/// <param name="Filter">The time spent filtering it, over all stages.</param>
internal record struct FrameTimes(long Began, long Capture, long Filter = 0);
