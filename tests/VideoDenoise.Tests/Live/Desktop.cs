using System.Diagnostics;
using System.Runtime.InteropServices;
using OpenCvSharp;

namespace VideoDenoise.Tests.Live;

/// <summary>An X server of our own, with a keyboard, a mouse and screenshots.</summary>
internal sealed partial class Desktop : IDisposable
{
    private const int Width = 1280, Height = 800;
    private const string X11 = "libX11.so.6";

    private readonly TempFolder _folder = new();
    private readonly Process _server;

    public Desktop()
    {
        string[] screen = ["-screen", "0", $"{Width}x{Height}x24", "-fbdir", _folder.Root];
        _server = Programs.Start(new("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset", .. screen]));
        Display = ":" + _server.StandardOutput.ReadLine();
    }

    public string Display { get; }

    public string Xdotool(string command) =>
        Programs.Run(new("xdotool", command.Split(' ')) { Environment = { ["DISPLAY"] = Display } }).Succeeded().Output;

    /// <summary>The screen's green channel.</summary>
    public Mat Screenshot()
    {
        // The server keeps its screen in a file, after a header.
        using Mat screen = Mat.FromPixelData(
            Height, Width, MatType.CV_8UC4, File.ReadAllBytes(_folder["Xvfb_screen0"])[^(4 * Width * Height)..]);
        return screen.ExtractChannel(1);
    }

    /// <summary>Sends what a window manager sends for a click on the close button.</summary>
    public void Close(string title)
    {
        const int ClientMessage = 33;
        nint window = Find(title);
        nint display = XOpenDisplay(Display);

        // The fields of an XClientMessageEvent, a word each.
        nint[] message = new nint[24];
        message[0] = ClientMessage;
        message[4] = window;
        message[5] = XInternAtom(display, "WM_PROTOCOLS", 0);
        message[6] = 32;
        message[7] = XInternAtom(display, "WM_DELETE_WINDOW", 0);
        Assert.NotEqual(0, XSendEvent(display, window, 0, 0, message));
        _ = XCloseDisplay(display);
    }

    /// <summary>Destroys a window at the worst moment: when its program has drawing on the way.</summary>
    public void Destroy(string title)
    {
        nint window = Find(title);
        nint display = XOpenDisplay(Display);

        // Until this connection closes, the server makes all others wait.
        _ = XGrabServer(display);
        _ = XSync(display, 0);
        Thread.Sleep(300);
        _ = XDestroyWindow(display, window);
        _ = XCloseDisplay(display);
    }

    public void Dispose()
    {
        // Asked politely, it removes its socket and its lock.
        Programs.Run(new("bash", ["-c", $"kill {_server.Id}"]));
        _server.WaitForExit();
        _server.Dispose();
        _folder.Dispose();
    }

    [LibraryImport(X11, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint XOpenDisplay(string name);

    [LibraryImport(X11, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint XInternAtom(nint display, string name, int onlyIfItExists);

    [LibraryImport(X11)]
    private static partial int XSendEvent(nint display, nint window, int propagate, nint mask, [In] nint[] message);

    [LibraryImport(X11)]
    private static partial int XGrabServer(nint display);

    [LibraryImport(X11)]
    private static partial int XSync(nint display, int discardEvents);

    [LibraryImport(X11)]
    private static partial int XDestroyWindow(nint display, nint window);

    [LibraryImport(X11)]
    private static partial int XCloseDisplay(nint display);

    private nint Find(string title) => nint.Parse(Xdotool($"search --onlyvisible --name {title}"), null);
}
