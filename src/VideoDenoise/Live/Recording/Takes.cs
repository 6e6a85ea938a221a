using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Live.Recording;

/// <summary>
/// A run's takes, for any thread. A frame joins a take as it is captured, so the raw and the cleaned file cover the
/// same stretch.
/// </summary>
internal sealed class Takes(TakeOutputs outputs, ClipInfo clip)
{
    private readonly Lock _lock = new();
    private Take[] _all = [];

    /// <summary>A take was ended by <see cref="Stop"/>, after which no frame need come to close its files.</summary>
    public event Action? Stopped;

    public TakeOutputs Outputs => outputs;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Take> All => _all;

    /// <summary>The one that is being recorded as it comes.</summary>
    public Take? Current => _all is [.., { IsOver: false, IsTriggered: false } last] ? last : null;

    /// <summary>Names the coming takes, unless their files cannot be written.</summary>
    public void Rename(string name, bool isTriggered)
    {
        string before = outputs.Name;
        try
        {
            lock (_lock)
            {
                outputs.Rename(name);
            }

            Rehearse(isTriggered);
        }
        catch (DenoiseException)
        {
            lock (_lock)
            {
                outputs.Rename(before);
            }

            throw;
        }
    }

    /// <summary>Finds a fault in the next take's files now, when it costs no frame and does not end the run.</summary>
    public void Rehearse(bool isTriggered)
    {
        TakeFiles next;
        lock (_lock)
        {
            next = outputs.Next(isTriggered);
        }

        foreach (var file in next.All.Where(file => !TakeOutputs.IsPipe(file.Path)))
        {
            TakeOutputs.Rehearse(file);
        }
    }

    /// <summary>Begins one with the next frame. The ring brings a triggered one its frames.</summary>
    public Take Start(double? length = null, bool isTriggered = false)
    {
        lock (_lock)
        {
            TakeFiles files = outputs.Next(isTriggered);
            outputs.Claim(files);
            Take take = new(_all.Length + 1, files, clip.TimeBase.Value) { Length = length, IsTriggered = isTriggered };
            _all = [.. _all, take];
            return take;
        }
    }

    public void Stop()
    {
        lock (_lock)
        {
            Current?.End();
        }

        Stopped?.Invoke();
    }

    /// <summary>Is given every frame as it is captured.</summary>
    public void Offer(Frame frame)
    {
        lock (_lock)
        {
            if (Current is not { } take)
            {
                return;
            }

            if (take.Frames > 0 && take.SecondsTo(frame) + Slack(clip) >= take.Length)
            {
                take.End();
            }
            else
            {
                take.Add(frame);
            }
        }
    }

    /// <summary>The seconds by which a frame's time may miss a limit, since cameras count whole microseconds.</summary>
    public static double Slack(ClipInfo clip) => Math.Min(1.5e-6, 0.25 / clip.Rate.Value);
}
