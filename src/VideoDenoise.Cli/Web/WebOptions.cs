using System.ComponentModel;
using System.Diagnostics;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Cli.Web;

/// <summary>The options of a command that serves the page.</summary>
internal static class WebOptions
{
    private static readonly Option<long?> Port =
        Options.Whole("--port", "The port to listen on, at 127.0.0.1. [default: a free one]", 1, ushort.MaxValue);

    private static readonly Option<bool> NoBrowser = Options.Switch("--no-browser", "Only print the page's address.");

    public static Option[] All => [Port, NoBrowser];

    /// <summary>Starts the server, prints its address on standard output, and opens a browser there.</summary>
    public static WebServer Serve(ParseResult parse, Routes routes)
    {
        WebServer server = new((int?)parse.GetValue(Port), routes);
        Console.WriteLine(server.Address);
        if (!parse.GetValue(NoBrowser) && !TryOpenBrowser(server.Address))
        {
            int port = new Uri(server.Address).Port;
            Terminal.Say("No browser could be opened here. Open that address yourself; from another computer, "
                + $"first run: ssh -L {port}:127.0.0.1:{port} {Environment.MachineName}");
        }

        return server;
    }

    private static bool TryOpenBrowser(string address)
    {
        // Without a screen, xdg-open would start a text browser in this terminal.
        string[] signs = ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER"];
        if (OperatingSystem.IsLinux() && signs.All(name => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name))))
        {
            return false;
        }

        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
