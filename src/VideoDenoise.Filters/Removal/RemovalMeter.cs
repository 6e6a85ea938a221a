namespace VideoDenoise.Filters.Removal;

/// <summary>What the filters removed from a clip, in its own units, as far as a sample shows.</summary>
/// <param name="Rms">Its root mean square.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="ChangedShare">The share of the samples that changed at all.</param>
/// <param name="Sign">How it does not look like noise; null if it does.</param>
internal sealed record Removed(double Rms, double Mean, double ChangedShare, Sign? Sign)
{
    /// <inheritdoc cref="LossLog.Worst"/>
    public Loss[] Losses { get; init; } = [];

    /// <inheritdoc cref="LossLog.Frames"/>
    public long FramesWithLoss { get; init; }

    /// <summary>That of several channels or slices together; null for none.</summary>
    public static Removed? Of(Removed[] layers) => layers.Length == 0 ? null : new(
        Math.Sqrt(layers.Average(layer => layer.Rms * layer.Rms)),
        layers.Average(layer => layer.Mean),
        layers.Average(layer => layer.ChangedShare),
        layers.Select(layer => layer.Sign).FirstOrDefault(sign => sign is not null))
    {
        Losses = LossLog.WorstOf(layers.SelectMany(layer => layer.Losses)),
        FramesWithLoss = layers.Max(layer => layer.FramesWithLoss),
    };
}

/// <summary>Samples what filters remove: much of a clip's first frames, and a little of every later stretch.</summary>
internal sealed class RemovalMeter(FrameFormat recorded)
{
    // So many patches are judged together, and no fewer than the least.
    private const int Batch = 256, LeastBatch = 16;

    // Frame n gets Opening / (Opening + n) of a batch, but never less than one pixel in Sparsest.
    private const double Opening = 4, Sparsest = 512;

    // Among very many batches, one may look wrong by chance.
    private const double LeastShare = 0.05;

    private readonly Patch[] _patches = new Patch[Batch];
    private readonly int[] _signs = new int[Enum.GetValues<Sign>().Length];
    private readonly Random _places = new(0);
    private PatchReader? _reader, _chromaReader;
    private SampleType _samples;
    private long _frames, _read, _gathered;
    private int _batches;
    private double _credit, _weight, _sum, _squares, _changed;

    public void Add(in Picture before, in Picture after)
    {
        FrameFormat format = before.Format;
        _samples = after.Format.SampleType;
        double tiles = Math.Max((double)format.Width * format.Height / (PatchReader.Side * PatchReader.Side), 1);
        double allowance = Math.Max(Math.Min(tiles, Batch) * Opening / (Opening + _frames++), tiles / Sparsest);
        for (_credit += allowance; _credit >= 1; _credit--)
        {
            int plane = (int)(_read++ % format.ColourPlanes);
            Patch patch = Read(before, after, plane);
            if (float.IsFinite(patch.MeanSquare))
            {
                Count(patch, weight: 1 / allowance);
                if (!format.IsChroma(plane))
                {
                    Gather(patch);
                }
            }
        }
    }

    /// <summary>Null if nothing was measured.</summary>
    public Removed? Describe()
    {
        int[] signs = [.. _signs];
        int batches = _batches, rest = (int)(_gathered % Batch);
        if (rest >= (batches == 0 ? LeastBatch : Batch / 2))
        {
            batches++;
            Judge(_patches.AsSpan(0, rest), signs);
        }

        Sign? sign = signs.Sum() > LeastShare * batches ? (Sign)Array.IndexOf(signs, signs.Max()) : null;
        return _weight == 0 ? null : new(Math.Sqrt(_squares / _weight), _sum / _weight, _changed / _weight, sign);
    }

    // Colour is as a rule demosaiced, which spreads each pixel's noise over its neighbours. Grey is often stored so.
    private static bool HasColour(in Picture picture, int y)
    {
        FrameFormat format = picture.Format;
        int row = y >> format.ChromaShiftY;
        return format.ColourPlanes > 1 && !picture.RowBytes(1, row).SequenceEqual(picture.RowBytes(2, row));
    }

    private Patch Read(in Picture before, in Picture after, int plane)
    {
        int width = Math.Min(before[plane].Width, PatchReader.Side);
        int height = Math.Min(before[plane].Height, PatchReader.Side);
        int left = _places.Next(before[plane].Width - width + 1), top = _places.Next(before[plane].Height - height + 1);
        ref PatchReader? reader = ref before.Format.IsChroma(plane) ? ref _chromaReader : ref _reader;
        reader ??= new(width, height, (float)recorded.Range.Greatest);
        return reader.Read(before, after, plane, left, top, near: HasColour(before, top) ? 2 : 1);
    }

    private void Count(Patch patch, double weight)
    {
        _weight += weight;
        _sum += weight * patch.Mean;
        _squares += weight * patch.MeanSquare;
        _changed += weight * patch.Changed;
    }

    private void Gather(Patch patch)
    {
        _patches[_gathered++ % Batch] = patch;
        if (_gathered % Batch == 0)
        {
            _batches++;
            Judge(_patches, _signs);
        }
    }

    private void Judge(Span<Patch> patches, int[] signs)
    {
        if (Signs.In(patches, _samples) is { } sign)
        {
            signs[(int)sign]++;
        }
    }
}
