using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Formats.Sinks;

/// <summary>Compresses one frame at a time, and keeps the result until the next.</summary>
internal interface IFrameEncoder : IDisposable
{
    void Encode(Frame frame);
}

/// <summary>Gathers frames, compresses a batch of them on several threads, and hands the results on in order.</summary>
internal sealed class ParallelEncoder<TEncoder> : IDisposable where TEncoder : IFrameEncoder
{
    // A thread takes several small frames, to be worth waking. Large frames are held to a total instead.
    private const long BytesPerThread = 1 << 20, MostBytes = 256 << 20;
    private const int MostFramesPerThread = 16;

    private readonly SinkRequest _request;
    private readonly Func<SinkRequest, TEncoder> _create;
    private readonly Action<TEncoder> _write;
    private readonly StripeWorkers _workers;
    private readonly int _batchSize;
    private readonly List<TEncoder> _encoders;
    private readonly List<Frame> _frames = [];
    private int _gathered;

    /// <param name="request">What is being written.</param>
    /// <param name="create">Makes an encoder. Only the first one's warnings are shown.</param>
    /// <param name="write">Is given each frame's encoder in turn, on the caller's thread.</param>
    public ParallelEncoder(SinkRequest request, Func<SinkRequest, TEncoder> create, Action<TEncoder> write)
    {
        _encoders = [create(request)];
        _request = request with { Warn = _ => { } };
        _create = create;
        _write = write;
        _workers = new(request.Threads);
        long frameBytes = request.Clip.Format.ByteCount;
        long perThread = Math.Clamp(BytesPerThread / frameBytes, 1, MostFramesPerThread);
        _batchSize = request.Threads == 1 || request.Live
            ? 1
            : (int)Math.Clamp(MostBytes / frameBytes, 1, request.Threads * perThread);
    }

    /// <summary>The frame stays the caller's.</summary>
    public void Add(Frame frame)
    {
        if (_batchSize == 1)
        {
            _encoders[0].Encode(frame);
            _write(_encoders[0]);
            return;
        }

        if (_gathered == _frames.Count)
        {
            _frames.Add(new(frame.Picture.Format));
        }

        if (_gathered == _encoders.Count)
        {
            _encoders.Add(_create(_request));
        }

        frame.Bytes.CopyTo(_frames[_gathered].Bytes);
        if (++_gathered == _batchSize)
        {
            Flush();
        }
    }

    /// <summary>Finishes the frames that wait for their batch to fill.</summary>
    public void Flush()
    {
        int count = _gathered;
        _gathered = 0;
        _workers.Run(count, grain: 1, this, static (self, stripe) =>
        {
            foreach (int i in stripe)
            {
                self._encoders[i].Encode(self._frames[i]);
            }
        });
        for (int i = 0; i < count; i++)
        {
            _write(_encoders[i]);
        }
    }

    public void Dispose()
    {
        _workers.Dispose();
        _encoders.ForEach(encoder => encoder.Dispose());
        _frames.ForEach(frame => frame.Dispose());
    }
}
