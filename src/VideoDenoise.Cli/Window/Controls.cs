using OpenCvSharp;
using VideoDenoise.Live;
using VideoDenoise.Live.Cameras;
using static VideoDenoise.Live.UserCommand;

namespace VideoDenoise.Cli.Window;

internal enum View { Cleaned, Raw, Split, Removed }

/// <summary>The keys and the mouse: the commands that they send, and how they have the picture shown.</summary>
internal sealed class Controls(LiveSession session)
{
    private const int ArrowPixels = 40;
    private const int GripPixels = 24;

    private static readonly (string, string)[] CameraHelp =
        [("[ ]", "shorter, longer exposure"), (", .", "less, more gain")];

    private readonly FilterChoice _choice = new(session.Filter.Plan.Filters.Text);

    public (string Keys, string Action)[] Help { get; } =
    [
        ("1 2 3 4, v", "cleaned, raw, split, removed noise; next view"),
        ("f, d", "next filter, previous filter"),
        ("+ -", "stronger, weaker"),
        ("space", session.IsReplay ? "pause the file" : "pause the picture; recording goes on"),
        ("z", "zoom to 1:1, or fit"),
        ("drag, arrows", "move the divider, or the picture at 1:1"),
        ("b", "brightness stretch, for the display only"),
        ("i", "show or hide the histogram"),
        ("k, u", "take and subtract dark frames (cap the lens); undo"),
        .. session.Exposure == Exposure.None ? [] : CameraHelp,
        ("s", "save a snapshot, cleaned and raw"),
        session.Ring.Settings is null ? ("r", "start or stop recording") : ("t, Enter", "trigger"),
        ("o", "show or hide the overlay"),
        ("h", "show or hide this help"),
        ("q, Esc", "quit"),
    ];

    public FrameFormat Format => session.Clip.Format;

    public LiveSession Session => session;

    public Viewport Viewport { get; } = new(
        new(session.Clip.Format.Width, session.Clip.Format.Height),
        session.Clip.PixelAspect is { Value: > 0 and var aspect } ? aspect : 1);

    public Stretch Stretch { get; } = new(session.Clip.Format.MaxValue);

    public View View { get; private set; }

    /// <summary>The share of the picture's width that the split shows raw.</summary>
    public double Divider { get; private set => field = Math.Clamp(value, 0, 1); } = 0.5;

    public bool ShowsHelp { get; private set; }

    public bool ShowsOverlay { get; private set; } = true;

    public bool ShowsHistogram { get; private set; } = true;

    public void Press(Key key)
    {
        switch ((char)key)
        {
            case >= '1' and <= '4': View = (View)(key - '1'); break;
            case 'v' or (char)Key.Tab: View = (View)(((int)View + 1) % 4); break;
            case 'f': StepFilter(1); break;
            case 'd': StepFilter(-1); break;
            case '+' or '=': Strengthen(1); break;
            case '-': Strengthen(-1); break;
            case ' ' or 'p': session.Send(new Pause(!session.IsPaused)); break;
            case 'z': Viewport.OneToOne = !Viewport.OneToOne; break;
            case (char)Key.Left: Arrow(-1, 0); break;
            case (char)Key.Right: Arrow(1, 0); break;
            case (char)Key.Up: Arrow(0, -1); break;
            case (char)Key.Down: Arrow(0, 1); break;
            case 'b': Stretch.Toggle(); break;
            case 'i': ShowsHistogram = !ShowsHistogram; break;
            case 'k': session.Send(new TakeDarkFrames()); break;
            case 'u': session.Send(new ForgetDarkFrames()); break;
            case '[': session.Send(new StepControl(CameraControl.Exposure, -1)); break;
            case ']': session.Send(new StepControl(CameraControl.Exposure, 1)); break;
            case ',': session.Send(new StepControl(CameraControl.Gain, -1)); break;
            case '.': session.Send(new StepControl(CameraControl.Gain, 1)); break;
            case 's': session.Send(new Snapshot()); break;
            case 'r': session.Send(session.Takes.Current is null ? new Record() : new StopRecording()); break;
            case 't' or '\r' or '\n' or (char)Key.Return: session.Send(new Trigger()); break;
            case 'o': ShowsOverlay = !ShowsOverlay; break;
            case 'h' or '?' or (char)Key.F1: ShowsHelp = !ShowsHelp; break;
            case (char)Key.Escape when ShowsHelp: ShowsHelp = false; break;
            case 'q' or (char)Key.Escape: session.Send(new Quit()); break;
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
            session.Notices.Show($"{_choice.Current} cannot be made {(notches > 0 ? "stronger" : "weaker")}.");
        }
    }

    private void UseChoice() => session.Send(new UseFilter(_choice.Current));
}
