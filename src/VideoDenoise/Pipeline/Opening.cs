using VideoDenoise.Formats;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Opens a source on a thread of its own. Opening can block for good, on a pipe that stays silent, and meanwhile the
/// calling thread has time to load OpenCV.
/// </summary>
internal static class Opening
{
    private const int GraceMs = 500;

    // A file opens within this. Loading OpenCV would keep its ffmpeg from starting, and fits better while the encoder
    // starts.
    private const int QuickMs = 400;

    public static T Await<T>(Func<CancellationToken, T> open, params ReadOnlySpan<CancellationToken> cancellations)
        where T : IFrameSource
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellations);
        cancellation.Token.ThrowIfCancellationRequested();
        CancellationToken token = cancellation.Token;
        Task<T> opening =
            Task.Factory.StartNew(() => open(token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            if (Task.WaitAny([opening], QuickMs, token) < 0)
            {
                OpenCvLibrary.Require();
                Task.WaitAny([opening], token);
            }
        }
        catch
        {
            // The source gets a moment to end any program that it started.
            cancellation.Cancel();
            Task.WaitAny(
                [opening.ContinueWith(late => late.Result.Dispose(), default,
                    TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default)], GraceMs);
            throw;
        }

        // Ctrl-C also ends a program that feeds us, and its silence is no fault of the input.
        if (opening.IsFaulted)
        {
            cancellation.Token.ThrowIfCancellationRequested();
        }

        return opening.GetAwaiter().GetResult();
    }
}
