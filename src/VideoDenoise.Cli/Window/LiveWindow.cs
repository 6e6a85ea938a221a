using System.Diagnostics;
using OpenCvSharp;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.Window;

/// <summary>The window's loop: at most once in a screen's refresh, it draws whatever is newest.</summary>
internal sealed class LiveWindow : IDisposable
{
    private const int RefreshMs = 16;

    // Counting every sample of a large frame takes milliseconds, and a figure must stand long enough to be read.
    private static readonly TimeSpan LevelsInterval = TimeSpan.FromSeconds(0.2);

    private readonly Screen _screen;
    private readonly LiveSession _session;
    private readonly Controls _controls;
    private readonly Painter _painter;
    private readonly Mat _canvas = new();
    private readonly LevelCounts _levels = new();
    private long _levelsCountedAt, _drawn;
    private bool _touched;

    public LiveWindow(Screen screen, LiveSession session)
    {
        Controls controls = new(session);
        (_screen, _session, _controls, _painter) = (screen, session, controls, new(controls));
        screen.Size = controls.Viewport.FirstWindow();
        screen.Dragged += (from, to) =>
        {
            controls.Drag(from, to);
            _touched = true;
        };
    }

    /// <summary>Returns when the run ends, the user quits, or the window is closed.</summary>
    public void Watch(CancellationToken ended)
    {
        Cv2.SetNumThreads(1);
        LowPriority.Enter();
        while (!ended.IsCancellationRequested && _screen.IsOpen)
        {
            long began = Stopwatch.GetTimestamp();
            bool newFrame = _session.Preview.Serial != _drawn, newStatus = _session.Meter.Update();
            if (newFrame || newStatus || _touched)
            {
                Draw();
            }

            _touched = false;
            if (Screen.WaitForKey(Math.Max(RefreshMs - (int)Stopwatch.GetElapsedTime(began).TotalMilliseconds, 1))
                is not Key.None and var key)
            {
                _controls.Press(key);
                _touched = true;
            }
        }
    }

    public void Dispose()
    {
        _painter.Dispose();
        _canvas.Dispose();
    }

    private void Draw()
    {
        Size size = _screen.Size;
        _canvas.Create(size, MatType.CV_8UC3);
        _canvas.SetTo(Scalar.Black);
        _controls.Viewport.LayOut(size);
        using ShownFrame? shown = _session.Preview.Borrow();
        if (shown is not null)
        {
            _drawn = shown.Serial;
            _painter.Paint(shown, _canvas);
            CountLevels(shown.Raw);
        }

        Overlay.Draw(_canvas, _controls, shown, _levels);
        _screen.Show(_canvas);
    }

    private void CountLevels(Frame raw)
    {
        bool isShown = _controls.ShowsOverlay && _controls.ShowsHistogram;
        if (isShown && Stopwatch.GetElapsedTime(_levelsCountedAt) >= LevelsInterval)
        {
            _levels.Count(raw.Picture);
            _levelsCountedAt = Stopwatch.GetTimestamp();
        }
    }
}
