namespace VideoDenoise.Cli.Output;

internal static class ProgressLine
{
    private const int BarLength = 24;

    public static void Show(DenoiseProgress progress) =>
        Terminal.Status(progress.Elapsed, () => Of(progress, withBar: Terminal.IsInteractive));

    public static string Of(DenoiseProgress progress, bool withBar)
    {
        if (progress.Frames == 0)
        {
            return progress.Filled > 0
                ? $"Filling the window: {100 * progress.Filled:0}%"
                : $"Reading ahead: {Words.Count(progress.ReadAhead, "frame")}";
        }

        double fps = progress.Frames / progress.Elapsed.TotalSeconds;
        if (progress.TotalFrames is not { } total)
        {
            return $"{Words.Count(progress.Frames, "frame")}, {fps:0.0} fps";
        }

        int filled = (int)(BarLength * progress.Frames / total);
        string bar = withBar ? $"[{new string('#', filled).PadRight(BarLength, '-')}] " : "";
        return $"{bar}{100 * progress.Frames / total}%, {progress.Frames}/{total} frames, {fps:0.0} fps, "
            + $"{Words.Clock((total - progress.Frames) / fps)} left";
    }
}
