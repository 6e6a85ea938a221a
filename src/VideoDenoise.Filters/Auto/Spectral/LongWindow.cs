using System.Runtime.InteropServices;
using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Holds the frames that are not yet due, and filters them in boxes of space and time. Long boxes improve on the
/// running average, and short ones on that. Windows overlap by half, and each runs when its first frame is due.
/// </summary>
internal sealed class LongWindow : IDisposable
{
    private const long CheapBytes = 64 << 20;

    private readonly Workspace _space;
    private readonly ISheets _sheets;
    private readonly Arena _memory = new();
    private readonly Sweep _sweep;
    private readonly Window[] _windows;
    private readonly Events[] _events;
    private readonly Residual[] _residuals;
    private readonly Stack<Sheet>[] _spareSheets;
    private readonly Stack<HeldFrame> _spareFrames = [];
    private readonly List<HeldFrame> _frames = [];
    private readonly FilterContext _context;
    private string? _excuse;
    private long _due;

    /// <summary>A length of zero asks for the usual one.</summary>
    public LongWindow(Workspace space, FilterContext context, int length, IBoxes boxes, ISheets sheets)
    {
        (_space, _context, _sheets, _due) = (space, context, sheets, context.FirstFrame);
        (Length, _excuse) = WindowLength.For(length, space, context);
        _sweep = new(space, boxes, sheets);
        _windows = Length == 0 ? [] : [new(WindowRule.Long(Length), _memory), new(WindowRule.Short(Length), _memory)];
        _events = space.Each(channel => new Events(space, sheets, channel));
        _residuals = space.Each(channel => new Residual(space, sheets, channel));
        _spareSheets = space.Each(_ => new Stack<Sheet>());
    }

    /// <summary>The most frames that it holds. Zero if memory allows no window.</summary>
    public int Length { get; }

    /// <summary>Repeated frames do not count, so where they are cheap to hold it asks for twice its length.</summary>
    public int Lookahead => (Length * _space.Format.ByteCount <= CheapBytes ? 2 * Length : Length) + 2;

    /// <summary>How many frames it holds, from the one that is due.</summary>
    public int Count => _frames.Count;

    private bool IsFirst => _due == _context.FirstFrame;

    /// <summary>Whether the frame that is due goes through the window. A live one, with none ahead, does not.</summary>
    public bool Takes(ReadOnlySpan<Picture> ahead)
    {
        if (_excuse is not null && !ahead.IsEmpty)
        {
            _context.Warn?.Invoke(_excuse);
            _excuse = null;
        }

        return Length > 0 && Count + ahead.Length > 0;
    }

    /// <summary>
    /// Takes the next frame, which begins a scene if it has no <paramref name="motion"/>. What it gives must be filled
    /// with the running average's result.
    /// </summary>
    public IRowSink Add(ReadOnlyFrame noisy, ReadOnlySpan<Flicker> flicker, MotionField? motion, BlockNoise noise)
    {
        _frames.Add(_spareFrames.TryPop(out HeldFrame? spare) ? spare : new(_space, _sheets, _spareSheets, _memory));
        _frames[^1].Take(noisy, flicker, motion, noise);
        Tell(0.5 * Count / Length);
        return _frames[^1];
    }

    /// <summary>Finishes the frame that is due from those that it holds, and lets go of it.</summary>
    public void Finish(IRowSink output)
    {
        for (int i = 0; i < _windows.Length; i++)
        {
            // Windows keep their places in the clip, wherever a job begins.
            int hop = _windows[i].Kind.Hop, start = (int)-(_due % hop);
            if (IsFirst)
            {
                Run(_windows[i], start - hop);
                Tell(0.65 + 0.3 * i);
            }

            if (IsFirst || start == 0)
            {
                Run(_windows[i], start);
                Tell(0.9 + 0.1 * i);
            }
        }

        HeldFrame frame = _frames[0], later = _frames[Math.Min(EndOfScene(0) - 1, WindowRule.Foresight)];
        for (int channel = _space.Channels - 1; channel >= 0; channel--)
        {
            if (frame.BeginsScene)
            {
                _residuals[channel].Forget();
            }

            HeldChannel held = frame.Channels[channel];
            ReadOnlySurface clean = _events[channel].Sharpen(held, later.Channels[channel], frame.BeginsScene);
            _residuals[channel].GiveBack(held, clean, output);
            held.DropSecond();
        }

        _frames.RemoveAt(0);
        _spareFrames.Push(frame);
        _due++;
    }

    public void Dispose() => _memory.Dispose();

    private void Tell(double filled)
    {
        if (IsFirst)
        {
            _context.Filling?.Invoke(filled);
        }
    }

    private int EndOfScene(int frame) =>
        _frames.FindIndex(frame + 1, static held => held.BeginsScene) is >= 0 and var next ? next : Count;

    /// <summary>Runs a window from a frame on, each scene's part by itself.</summary>
    private void Run(Window window, int start)
    {
        int end = Math.Min(start + window.Kind.Length, _frames.Count);
        for (int first = 0, next; first < end; first = next)
        {
            next = Math.Min(EndOfScene(first), end);

            // The running average has already made the most of a lone frame.
            if (next - first > 1)
            {
                window.Time.Set(window.Kind.Length, first - start, next - first);
                for (int channel = 0; channel < _space.Channels; channel++)
                {
                    _sweep.Run(window, CollectionsMarshal.AsSpan(_frames)[first..next], channel);
                }
            }
        }
    }
}
