using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Cli.Output;

/// <summary>Standard error, where progress, warnings and summaries go. Any thread may write.</summary>
internal static class Terminal
{
    private static readonly TimeSpan PlainInterval = TimeSpan.FromSeconds(2);
    private static readonly Lock Gate = new();
    private static int _statusLength;
    private static TimeSpan _lastStatus;

    public static bool IsInteractive =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void Warn(string line) => Say($"warning: {line}");

    public static void Error(string line) => Say($"error: {line}");

    public static void Say(string line)
    {
        line = Environment.GetCommandLineArgs().Aggregate(line, Passwords.Hide);

        // A file's name or contents must neither break the line nor steer the terminal.
        line = string.Concat(line.Select(c => char.IsControl(c) ? ' ' : c));
        lock (Gate)
        {
            Console.Error.WriteLine(_statusLength == 0 ? line : $"\r{new string(' ', _statusLength)}\r{line}");
            _statusLength = 0;
        }
    }

    /// <summary>On a terminal, a line that the next one replaces. Elsewhere, a plain line now and then.</summary>
    public static void Status(TimeSpan elapsed, Func<string> describe)
    {
        if (IsInteractive)
        {
            Redraw(describe());
        }
        else if (elapsed < _lastStatus)
        {
            _lastStatus = TimeSpan.Zero;
        }
        else if (elapsed - _lastStatus >= PlainInterval)
        {
            _lastStatus = elapsed;
            Say(describe());
        }
    }

    /// <summary>
    /// One line for a failure that the user can act on; null for a fault in the program, which keeps its stack trace.
    /// </summary>
    public static string? Explain(Exception error) => error switch
    {
        DenoiseException => error.Message,
        IOException or UnauthorizedAccessException => $"A file cannot be used: {FileErrors.Other(error)}",
        OutOfMemoryException => "There is not enough memory. Close other programs, or use a lighter filter.",
        DllNotFoundException => OpenCvLibrary.Explain(error.Message),
        TypeInitializationException { InnerException: { } cause } => Explain(cause.GetBaseException()),
        _ => null,
    };

    private static void Redraw(string line)
    {
        // A line that wraps cannot be drawn over.
        int room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;
        line = line[..Math.Min(line.Length, room)];
        lock (Gate)
        {
            Console.Error.Write($"\r{line.PadRight(Math.Min(_statusLength, room))}");
            _statusLength = line.Length;
        }
    }
}
