using System.Diagnostics;
using OpenCvSharp;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.Window;

internal enum View { Cleaned, Raw, Split, Removed }

/// <summary>What the keys and the mouse do, and what they have set.</summary>
internal sealed class Controls(LiveJob job, ClipInfo clip, LiveFilter filter, Takes takes)
{
    public static readonly (string Keys, string Action)[] Help =
    [
        ("1 2 3 4, v", "cleaned, raw, split, removed noise; next view"),
        ("f, d", "next filter, previous filter"),
        ("+ -", "stronger, weaker"),
        ("space", "pause the picture; recording goes on"),
        ("z", "zoom to 1:1, or fit"),
        ("drag, arrows", "move the divider, or the picture at 1:1"),
        ("b", "brightness stretch, for the display only"),
        ("s", "save a snapshot, cleaned and raw"),
        ("r", "start or stop recording"),
        ("o", "show or hide the overlay"),
        ("h", "show or hide this help"),
        ("q, Esc", "quit"),
    ];

    private const int ArrowPixels = 40;
    private const int GripPixels = 24;
    private static readonly TimeSpan NoticeTime = TimeSpan.FromSeconds(3);

    private readonly FilterChoice _choice = new(job.Filter);
    private (string Text, long At) _notice = ("", 0);

    public FrameFormat Format => clip.Format;

    public LiveFilter Filter => filter;

    public Viewport Viewport { get; } = new(
        new(clip.Format.Width, clip.Format.Height), clip.PixelAspect is { Value: > 0 and var aspect } ? aspect : 1);

    public Stretch Stretch { get; } = new(clip.Format.MaxValue);

    public View View { get; private set; }

    /// <summary>The share of the picture's width that the split shows raw.</summary>
    public double Divider { get; private set => field = Math.Clamp(value, 0, 1); } = 0.5;

    public bool Paused { get; private set; }

    public bool ShowsHelp { get; private set; }

    public bool ShowsOverlay { get; private set; } = true;

    public bool Quit { get; private set; }

    public bool IsRecording => takes.IsRecording;

    /// <summary>What the last key came to, for a few seconds.</summary>
    public string? Notice => _notice.At != 0 && Stopwatch.GetElapsedTime(_notice.At) < NoticeTime ? _notice.Text : null;

    public void Press(Key key, FramePair? shown)
    {
        switch ((char)key)
        {
            case >= '1' and <= '4': View = (View)(key - '1'); break;
            case 'v' or (char)Key.Tab: View = (View)(((int)View + 1) % 4); break;
            case 'f': StepFilter(1); break;
            case 'd': StepFilter(-1); break;
            case '+' or '=': Strengthen(1); break;
            case '-': Strengthen(-1); break;
            case ' ' or 'p': Paused = !Paused; break;
            case 'z': Viewport.OneToOne = !Viewport.OneToOne; break;
            case (char)Key.Left: Arrow(-1, 0); break;
            case (char)Key.Right: Arrow(1, 0); break;
            case (char)Key.Up: Arrow(0, -1); break;
            case (char)Key.Down: Arrow(0, 1); break;
            case 'b': Stretch.Toggle(); break;
            case 's' when shown is { } pair: Snapshot(pair); break;
            case 'r': takes.Toggle(); break;
            case 'o': ShowsOverlay = !ShowsOverlay; break;
            case 'h' or '?' or (char)Key.F1: ShowsHelp = !ShowsHelp; break;
            case (char)Key.Escape when ShowsHelp: ShowsHelp = false; break;
            case 'q' or (char)Key.Escape: Quit = true; break;
        }
    }

    public void Drag(Point from, Point to)
    {
        Rect picture = Viewport.Target;
        if (View == View.Split
            && (!Viewport.OneToOne || Math.Abs(from.X - picture.X - Divider * picture.Width) < GripPixels))
        {
            Divider = (double)(to.X - picture.X) / Math.Max(picture.Width, 1);
        }
        else
        {
            Viewport.Pan(from - to);
        }
    }

    private void Arrow(int x, int y)
    {
        if (View == View.Split && y == 0)
        {
            Divider += x * 0.05;
        }
        else
        {
            Viewport.Pan(new(x * ArrowPixels, y * ArrowPixels));
        }
    }

    private void StepFilter(int by)
    {
        _choice.Step(by);
        UseChoice();
    }

    private void Strengthen(int notches)
    {
        if (_choice.Strengthen(notches))
        {
            UseChoice();
        }
        else
        {
            Notify($"{_choice.Current} cannot be made {(notches > 0 ? "stronger" : "weaker")}.");
        }
    }

    private void UseChoice()
    {
        filter.Chain = new(_choice.Current);
        job.Tell($"Filter: {_choice.Current}");
    }

    // A snapshot that fails must not end a recording.
    private void Snapshot(FramePair pair)
    {
        string name = FreeNames.Dated("snapshot");
        try
        {
            string saved =
                $"Saved {Save(pair.Cleaned, name + "-cleaned.png")} and {Save(pair.Raw, name + "-raw.png")}.";
            job.Tell(saved);
            Notify(saved);
        }
        catch (DenoiseException error)
        {
            job.Warn(error.Message);
            Notify(error.Message);
        }
    }

    private string Save(Frame frame, string name)
    {
        string path = FreeNames.Numbered(name);
        using IFrameSink sink = Clips.Create(new(path, clip with { FrameCount = 1 }, job.Warn));
        sink.Write(frame, default);
        sink.Complete();
        return path;
    }

    private void Notify(string text) => _notice = (text, Stopwatch.GetTimestamp());
}
