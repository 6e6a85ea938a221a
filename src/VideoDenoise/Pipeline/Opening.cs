using VideoDenoise.Formats;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Opens a source on a thread of its own. Opening can block for good, on a pipe that stays silent, and meanwhile the
/// calling thread has time to load OpenCV.
/// </summary>
internal static class Opening
{
    public static IFrameSource Await(Func<IFrameSource> open, params ReadOnlySpan<CancellationToken> cancellations)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(cancellations);
        cancellation.Token.ThrowIfCancellationRequested();
        Task<IFrameSource> opening = Task.Factory.StartNew(open, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            OpenCvLibrary.Require();
            Task.WaitAny([opening], cancellation.Token);
        }
        catch
        {
            opening.ContinueWith(late => late.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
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
