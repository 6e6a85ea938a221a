using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Stored;

/// <summary>
/// A source that can read any frame by its number. So it starts anywhere at no cost, and steps over damaged frames.
/// </summary>
internal abstract class IndexedSource(SourceRequest request) : IFrameSource
{
    /// <summary>The rate assumed where none is recorded.</summary>
    public static readonly Rational AssumedRate = new(30);

    // A set may have a file open for each.
    protected const int MostLayersAtOnce = 32;

    private readonly Lock _reading = new();
    private long _first = request.Start, _next = request.Start;
    private long _lost;
    private (long Index, int Layer, string Cause)? _firstLost;
    private long? _firstClipped;
    private string? _ending;

    public abstract ClipInfo Info { get; }

    public virtual IReadOnlyList<string> Files => [Name];

    public string? Damage { get; private set; }

    public virtual string? Shortfall =>
        Stored < Info.FrameCount
            ? $"'{Name}' is cut short: it should hold {Info.FrameCount} frames, but ends after {Stored}."
            : null;

    /// <summary>How many frames there is room for.</summary>
    public abstract long Stored { get; }

    /// <summary>The axes of an array or a stack. Null for a plain run of frames.</summary>
    public ArrayShape? Shape { get; protected init; }

    /// <summary>Whether it has read its axes in the user's order itself, whatever that is.</summary>
    public virtual bool AppliesAxes => false;

    public long Skipped { get; private set; }

    public virtual int LayersAtOnce => MostLayersAtOnce;

    protected string Name => request.Path;

    /// <summary>The layer that <see cref="ReadFrame"/> is to read.</summary>
    protected int Layer { get; private set; }

    /// <summary>The frames' own times, where the file has them.</summary>
    protected FrameStamps? Stamps { get; init; }

    public long? CountFrames(CancellationToken cancellation) => Stored;

    public void BeginLayer(int layer) => (Layer, _next) = (layer, _first);

    /// <summary>Chooses the frame that is read next, at any time.</summary>
    public void Seek(long index) => _first = _next = index;

    public long? TimeAt(long index) => index < Stored ? TimeOf(index) : null;

    public IFrameSource OpenLayer(int layer, long end) => new LayerSource(this, layer, end);

    public bool Read(Frame frame, CancellationToken cancellation) => Read(frame, ref _next, long.MaxValue, cancellation);

    /// <summary>Fills a picture whose planes have no gaps.</summary>
    /// <exception cref="InvalidDataException">This frame is damaged, though others may be sound.</exception>
    public abstract void ReadFrame(long index, Picture picture);

    public abstract void Dispose();

    /// <summary>In steps of <see cref="ClipInfo.TimeBase"/>.</summary>
    protected virtual long TimeOf(long index) => Stamps?.TimeOf(index, Layer) ?? index;

    private bool Read(Frame frame, ref long next, long end, CancellationToken cancellation)
    {
        while (next < Stored)
        {
            cancellation.ThrowIfCancellationRequested();
            long index = next++;
            bool isWanted = index >= request.Start && index < end;
            try
            {
                ReadFrame(index, frame.Picture);
                frame.Timestamp = TimeOf(index);
                if (SampleWords.Clip(frame.Picture) && isWanted && !(_firstClipped <= index))
                {
                    _firstClipped = index;
                    DescribeDamage();
                }

                return true;
            }
            catch (Exception error)
                when (error is InvalidDataException ? !isWanted : error is DenoiseException && index < request.Start)
            {
                // It was read only for a filter's sake, and is no loss.
                Skipped++;
            }
            catch (InvalidDataException error)
            {
                Skipped++;
                _lost++;

                // The same one is named, whichever layer's thread comes first.
                bool isFirst = _firstLost is not var (at, layer, _) || (index, Layer).CompareTo((at, layer)) < 0;
                _firstLost = isFirst ? (index, Layer, error.Message) : _firstLost;
                DescribeDamage();
            }
        }

        _ending = next < end ? Shortfall : _ending;
        DescribeDamage();
        return false;
    }

    private void DescribeDamage()
    {
        string? lost = _firstLost is not var (index, _, cause) ? null
            : _lost == 1 ? $"'{Name}' is damaged. One frame was left out, frame {index}: {cause}."
            : $"'{Name}' is damaged. {_lost} frames were left out, the first being frame {index}: {cause}.";
        string? clipped = _firstClipped is { } first ? SampleWords.Clipped(Name, first, Info.Format) : null;
        Damage = (lost ?? clipped ?? _ending) is null
            ? null
            : string.Join(' ', new[] { lost, clipped, _ending }.OfType<string>());
    }

    /// <summary>One layer, with its own place in the clip. The layers take turns at the file.</summary>
    private sealed class LayerSource(IndexedSource clip, int layer, long end) : IFrameSource
    {
        private long _next = clip._first;

        public ClipInfo Info => clip.Info;

        public IReadOnlyList<string> Files => clip.Files;

        public string? Damage => clip.Damage;

        public long Skipped { get; private set; }

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            lock (clip._reading)
            {
                (clip.Layer, long skipped) = (layer, clip.Skipped);
                bool isFilled = clip.Read(frame, ref _next, end, cancellation);
                Skipped += clip.Skipped - skipped;
                return isFilled;
            }
        }

        public void Dispose()
        {
            // The file is the clip's.
        }
    }
}
