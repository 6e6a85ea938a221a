using VideoDenoise.Formats;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Timing;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Runs each channel and slice of a clip as a clip of its own: from start to end, through a new chain. So a hyperstack
/// needs no more memory than one of its layers. Most clips have just one.
/// </summary>
internal sealed class LayerRunner(IFrameSource source, FrameLog log, Func<int, ChainRunner> build) : IDisposable
{
    private ChainRunner? _chain = build(0);

    public FrameFormat OutputFormat => _chain!.OutputFormat;

    /// <inheritdoc cref="FilePipeline.Damage"/>
    public string? Damage { get; private set; }

    /// <summary>Is shown each layer's chain after its last frame.</summary>
    public Action<ChainRunner>? LayerDone { get; init; }

    /// <summary>Is told of a stop that leaves other layers to be brought as far.</summary>
    public Action? Finishing { get; init; }

    /// <summary>Counts the whole time points. A pipeline is made from a chain and a count of frames.</summary>
    public long Run(
        IFrameSink? sink, long? frames, Func<ChainRunner, long?, FilePipeline> pipeline, CancellationToken stop,
        CancellationToken abort)
    {
        int layers = source.Info.Axes.Layers;
        long done = 0;
        for (int layer = 0; layer < layers; layer++)
        {
            Begin(layer, sink);
            done = Pass(frames, stop);
            if (stop.IsCancellationRequested)
            {
                // Stopped between two layers, one time point can still be saved.
                done = done == 0 && layer > 0 ? Again(layer) : done;
                (frames, stop) = (done, default);
                if (done > 0 && layer < layers - 1)
                {
                    Finishing?.Invoke();
                }
            }

            if (done == 0)
            {
                return 0;
            }

            LayerDone?.Invoke(_chain!);
        }

        return (sink as LayerSpool)?.TimePoints ?? done;

        long Pass(long? count, CancellationToken ending)
        {
            long before = log.Frames;
            FilePipeline run = pipeline(_chain!, count);
            run.Run(ending, abort);
            Damage = run.Damage ?? Damage;
            return log.Frames - before;
        }

        long Again(int layer)
        {
            Begin(layer, sink);
            return Pass(1, default);
        }
    }

    public void Dispose()
    {
        _chain?.Dispose();
        _chain = null;
    }

    private void Begin(int layer, IFrameSink? sink)
    {
        if (layer > 0)
        {
            Dispose();
            _chain = build(layer);
        }

        source.BeginLayer(layer);
        sink?.BeginLayer(layer);
    }
}
