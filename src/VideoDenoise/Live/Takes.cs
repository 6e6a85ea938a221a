using System.Diagnostics;

namespace VideoDenoise.Live;

/// <summary>
/// When recording was on. Frames belong to a take by their arrival, so the raw and the cleaned take cover the same
/// ones.
/// </summary>
internal sealed class Takes(bool recordFromStart)
{
    private readonly Lock _lock = new();
    private readonly List<long> _switches = recordFromStart ? [long.MinValue] : [];

    public bool IsRecording => At(long.MaxValue) > 0;

    public void Toggle()
    {
        lock (_lock)
        {
            _switches.Add(Stopwatch.GetTimestamp());
        }
    }

    /// <summary>The take, counted from 1, of a frame that arrived then; 0 for one that is not recorded.</summary>
    public int At(long arrival)
    {
        lock (_lock)
        {
            int count = _switches.Count;
            while (count > 0 && _switches[count - 1] > arrival)
            {
                count--;
            }

            return count % 2 == 0 ? 0 : (count + 1) / 2;
        }
    }
}
