using System.Collections.Concurrent;
using VideoDenoise.Cli.Web;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Review;

/// <summary>A filtered frame, and how many frames the filters had before it.</summary>
/// <param name="Picture">The result.</param>
/// <param name="Seconds">Its time, where the clip has times.</param>
/// <param name="Past">The frames that went in before it.</param>
/// <param name="IsSettled">Whether those were all that <c>denoise --start</c> would have given it.</param>
/// <param name="Warnings">What the plan and the filters have had to say.</param>
internal sealed record CleanedFrame(
    PackedPicture Picture, double? Seconds, long Past, bool IsSettled, IEnumerable<string> Warnings);

/// <summary>
/// Filters any frame of a clip, with its real past. A short past gives a first result quickly, and the whole past the
/// final one. Playing on continues the same run. One thread at a time may use it.
/// </summary>
internal sealed class CleanedFrames(OpenClip clip, ServedFolder folder) : IDisposable
{
    // A quick run starts so many frames early. Its frames are kept from the second number on, for stepping back.
    private const int QuickPast = 16, LeastPast = 8;
    private const long CacheBytes = 48 << 20;

    private readonly StripeWorkers _workers = new(ThreadCount.Default);
    private readonly FrameReader _reader = clip.NewReader();
    private readonly Dictionary<long, CleanedFrame> _cache = [];
    private Setup? _setup;
    private FilterRun? _run;

    public CleanedFrame Get(Cleaning cleaning, long index, int layer, bool settled, CancellationToken cancellation)
    {
        Setup setup = Prepare(cleaning, layer, cancellation);
        if (_cache.GetValueOrDefault(index) is { } known && (known.IsSettled || !settled))
        {
            return known;
        }

        // A run that is under way serves, if it began early enough and a new one would be no quicker.
        long Before(int frames) => Math.Max(index - Math.Min(frames, setup.Lookbehind), 0);
        long start = Before(settled ? setup.Lookbehind : QuickPast);
        if (_run is null || _run.Next > index || _run.Start > (settled ? start : Before(LeastPast))
            || _run.Next < (settled ? start : Before(2 * QuickPast)))
        {
            Release();
            _run = new(setup.Plan, setup.Context, _reader, layer, start);
        }

        try
        {
            return RunTo(index, _run, setup, cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException || _run.IsSpent)
        {
            Release();
            throw;
        }
    }

    /// <summary>Frees the filters' memory until the next frame is asked for.</summary>
    public void Release()
    {
        _run?.Dispose();
        _run = null;
    }

    public void Dispose()
    {
        Release();
        _reader.Dispose();
        _workers.Dispose();
    }

    private Setup Prepare(Cleaning cleaning, int layer, CancellationToken cancellation)
    {
        if (_setup is { } same && (same.Cleaning, same.Layer) == (cleaning, layer))
        {
            return same;
        }

        // Dark and flat clips can be long, so they are read again only when they change.
        Setup? like = _setup is { } old && (old.Cleaning.Dark, old.Cleaning.Flat) == (cleaning.Dark, cleaning.Flat) ? old : null;
        Release();
        _cache.Clear();
        _setup = null;
        ConcurrentQueue<string> warnings = [];
        Plan plan = cleaning.Plan(clip, folder, like?.Plan.Calibration, warnings.Enqueue, cancellation);
        FilterContext context = new(clip.Info.Format, _workers) { Warn = warnings.Enqueue };
        return _setup = new(cleaning, layer, plan, context, plan.Lookbehind(context), warnings);
    }

    private CleanedFrame RunTo(long index, FilterRun run, Setup setup, CancellationToken cancellation)
    {
        while (run.Filter(cancellation) is { } frame && frame.Index <= index)
        {
            long past = frame.Index - run.Start;
            bool isSettled = run.Start == 0 || past >= setup.Lookbehind;
            bool isWorthKeeping = (isSettled || past >= LeastPast) && index - frame.Index <= LeastPast
                && _cache.GetValueOrDefault(frame.Index)?.IsSettled != true;
            if (frame.Index == index || isWorthKeeping)
            {
                CleanedFrame result = Keep(
                    frame.Index, new(new(frame.Picture), clip.SecondsAt(frame.Timestamp), past, isSettled, setup.Warnings));
                if (frame.Index == index)
                {
                    return result;
                }
            }
        }

        throw new DenoiseException($"Frame {index} cannot be read.");
    }

    // The frames farthest from the newest go first.
    private CleanedFrame Keep(long index, CleanedFrame frame)
    {
        _cache[index] = frame;
        while (_cache.Count > Math.Clamp(CacheBytes / frame.Picture.ByteCount, 1, 1000))
        {
            _cache.Remove(_cache.Keys.MaxBy(other => Math.Abs(other - index)));
        }

        return frame;
    }

    private sealed record Setup(
        Cleaning Cleaning, int Layer, Plan Plan, FilterContext Context, int Lookbehind, ConcurrentQueue<string> Warnings);
}
