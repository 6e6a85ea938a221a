using System.Runtime.ExceptionServices;

namespace VideoDenoise.Pipeline;

/// <summary>Runs a pipeline's stages, each on its own thread. The first to fail cancels the others.</summary>
internal sealed class StageThreads(CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource _aborted = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly List<Thread> _threads = [];
    private ExceptionDispatchInfo? _failure;

    /// <summary>Set by a failure or the caller's cancellation. Whatever a stage waits on must end then.</summary>
    public CancellationToken Aborted => _aborted.Token;

    /// <summary>Starts a stage. <paramref name="afterwards"/> follows it on its thread, however it ends.</summary>
    public void Start(string name, Action stage, Action? afterwards = null)
    {
        Thread thread = new(() =>
        {
            Run(stage);
            afterwards?.Invoke();
        })
        { IsBackground = true, Name = name };
        thread.Start();
        _threads.Add(thread);
    }

    /// <summary>Runs a stage on the calling thread. <see cref="Join"/> throws its failure.</summary>
    public void Run(Action stage)
    {
        try
        {
            stage();
        }
        catch (Exception error)
        {
            // What a stage throws after the abort is the abort's doing.
            if (!_aborted.IsCancellationRequested)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
                _aborted.Cancel();
            }
        }
    }

    /// <summary>Waits for every stage, then throws the first failure or the cancellation.</summary>
    public void Join()
    {
        _threads.ForEach(thread => thread.Join());
        _failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        _aborted.Cancel();
        _threads.ForEach(thread => thread.Join());
        _aborted.Dispose();
    }
}
