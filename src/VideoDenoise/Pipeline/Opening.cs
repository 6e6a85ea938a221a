using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Pipeline;

/// <summary>Opens a source on a thread of its own, since opening can block for good on a silent pipe.</summary>
internal static class Opening
{
    private const int GraceMs = 500;

    public static IFrameSource Clip(SourceRequest request, params ReadOnlySpan<CancellationToken> cancellations) =>
        Await(opening => Clips.Open(request with { Cancellation = opening }), cancellations);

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
            Task.WaitAny([opening], token);
        }
        catch
        {
            // The source gets a moment to end any program that it started.
            cancellation.Cancel();
            Task closing = opening.ContinueWith(
                late => late.Result.Dispose(), default, TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default);
            Task.WaitAny([closing], GraceMs);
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
