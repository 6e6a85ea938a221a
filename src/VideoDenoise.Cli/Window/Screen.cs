using OpenCvSharp;

namespace VideoDenoise.Cli.Window;

internal enum Key
{
    None = 0,
    Tab = '\t',
    Escape = 27,
    Return = 0xFF0D,
    Left = 0xFF51,
    Up = 0xFF52,
    Right = 0xFF53,
    Down = 0xFF54,
    F1 = 0xFFBE,
}

/// <summary>The window itself, through OpenCV: pixels out, keys and the mouse in. Use it from one thread.</summary>
internal sealed class Screen : IDisposable
{
    private const string Name = "VideoDenoise";
    private const string NoDisplay = "There is no display to open a window on. Add --no-window, or run on a desktop.";

    // Held here because native code calls it.
    private readonly MouseCallback _onMouse;
    private readonly GtkWatch? _gtk;
    private Point? _held;

    public Screen(string title)
    {
        if (OperatingSystem.IsLinux() && !IsSet("DISPLAY") && !IsSet("WAYLAND_DISPLAY"))
        {
            throw new DenoiseException(NoDisplay);
        }

        OpenCvLibrary.Require("The window", "--no-window needs none.");
        Cv2.SetLogLevel(LogLevel.SILENT);
        try
        {
            Cv2.NamedWindow(Name, WindowFlags.Normal);
        }
        catch (OpenCVException error)
        {
            throw new DenoiseException(NoDisplay, error);
        }

        Cv2.SetWindowTitle(Name, title);
        _onMouse = OnMouse;
        Cv2.SetMouseCallback(Name, _onMouse);
        _gtk = OperatingSystem.IsLinux() ? new(Cv2.GetWindowHandle(Name)) : null;
    }

    /// <summary>The mouse was pressed, or moved while pressed: from where, and to where.</summary>
    public event Action<Point, Point>? Dragged;

    public bool IsOpen =>
        _onMouse is not null && _gtk is not { IsGone: true }
            && Cv2.GetWindowProperty(Name, WindowPropertyFlags.AutoSize) >= 0;

    /// <summary>The room for a picture, in pixels.</summary>
    public Size Size
    {
        get
        {
            // OpenCV gives the last picture as it fitted it in, and the room's shape.
            Size fitted = Cv2.GetWindowImageRect(Name).Size;
            double shape = Cv2.GetWindowProperty(Name, WindowPropertyFlags.AspectRatio);
            if (fitted.Width > 0 && fitted.Height > 0 && shape > 0)
            {
                int width = Math.Max(fitted.Width, (int)Math.Round(fitted.Height * shape));
                int height = Math.Max(fitted.Height, (int)Math.Round(fitted.Width / shape));
                field = new(width, height);
            }

            return field;
        }

        set
        {
            field = value;
            using Mat black = new(value, MatType.CV_8UC3, Scalar.Black);
            Cv2.ResizeWindow(Name, value.Width, value.Height);
            Show(black);
        }
    }

    public void Show(Mat canvas)
    {
        // Showing would open a closed window again.
        if (IsOpen)
        {
            Cv2.ImShow(Name, canvas);
        }
    }

    /// <summary>Handles events until a key is pressed or the time is up. Letters come in lower case.</summary>
    public static Key WaitForKey(int milliseconds) => Cv2.WaitKeyEx(milliseconds) switch
    {
        -1 => Key.None,

        // Windows has these in the upper half, where GTK has the state of Shift and the like.
        var code and (>= 0x25_0000 and <= 0x28_0000) when (code & 0xFFFF) == 0 => Key.Left + (code >> 16) - 0x25,
        var code => (Key)char.ToLowerInvariant((char)code),
    };

    public void Dispose()
    {
        Cv2.DestroyAllWindows();
        _gtk?.Dispose();
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));

    private void OnMouse(MouseEventTypes type, int x, int y, MouseEventFlags flags, nint _)
    {
        Point here = new(x, y);
        Point? from = type switch
        {
            MouseEventTypes.LButtonDown => here,
            MouseEventTypes.MouseMove when flags.HasFlag(MouseEventFlags.LButton) => _held,
            _ => null,
        };
        _held = from is null ? null : here;
        if (from is { } start)
        {
            Dragged?.Invoke(start, here);
        }
    }
}
