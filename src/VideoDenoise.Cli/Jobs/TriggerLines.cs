using VideoDenoise.Formats.Pipes;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Fires a live run's trigger for each line on standard input.</summary>
internal static class TriggerLines
{
    private const int RetryMs = 250;

    /// <summary>Only for a run that starts armed, and whose frames do not come that way. Others leave the input alone.</summary>
    public static void Listen(LiveSession session)
    {
        if (session.Ring.Settings is not null && !session.ReadsStandardInput)
        {
            new Thread(() => Read(session)) { IsBackground = true, Name = "trigger lines" }.Start();
        }
    }

    private static void Read(LiveSession session)
    {
        // A job in the background would be stopped for reading its terminal. With the signal blocked, the read only fails.
        if (!OperatingSystem.IsWindows())
        {
            _ = Libc.MaskSignals(Libc.BlockSignals, new(Libc.TerminalRead), out _);
        }

        // The console's own stream would change the terminal's mode.
        using Stream input = OperatingSystem.IsWindows()
            ? Console.OpenStandardInput()
            : new FileStream(new(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);
        for (int next; (next = Next(input)) >= 0;)
        {
            if (next == '\n')
            {
                session.Send(new UserCommand.Trigger());
            }
        }
    }

    private static int Next(Stream input)
    {
        while (true)
        {
            try
            {
                return input.ReadByte();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                Thread.Sleep(RetryMs);
            }
        }
    }
}
