namespace VideoDenoise.Filters.Auto;

/// <summary>
/// A running average along the motion of the frames that it is given, be they in order or in reverse.
/// </summary>
internal sealed class Track
{
    // A past with this much noise left counts for nothing.
    private const float Unknown = 1e6f;

    private readonly Kernels _kernels;
    private readonly Impulses? _impulses;
    private readonly NoiseProfile[] _profiles;
    private readonly RowOffsets[] _rows;
    private readonly Flicker _flicker;
    private readonly Surface[] _whole, _spent;

    public Track(Workspace space, Settings settings, Kernels kernels, NoiseProfile[] profiles, Impulses? impulses)
    {
        (_kernels, _impulses, Aligner) = (kernels, impulses, new(space, kernels.Patches, settings));
        (Now, Last, Average, Past, _whole) =
            (space.NewFrame(), space.NewFrame(), space.NewEstimates(), space.NewEstimates(), space.NewBlockMaps());
        (_profiles, _spent, _rows) =
            (profiles, new Surface[space.Channels], space.Each(channel => new RowOffsets(space, channel)));
        _flicker = new(space);
        Array.ForEach(_whole, left => left.Fill(1));
    }

    public Aligner Aligner { get; }

    /// <summary>The newest frame, without its impulses.</summary>
    public Surface[] Now { get; private set; }

    public Surface[] Last { get; private set; }

    public Estimate[] Average { get; }

    /// <summary>The average, moved onto the newest frame.</summary>
    public Estimate[] Past { get; private set; }

    /// <summary>
    /// Works in the memory that <paramref name="other"/> has no use for until its next frame. No last frame is kept
    /// then.
    /// </summary>
    public void Borrow(Track other) => (Now, Last, Past) = (other.Last, other.Last, other.Past);

    public void Take(Picture picture)
    {
        (Now, Last) = (Last, Now);
        Load(picture, Now);
        Aligner.Advance(Now[0]);
    }

    /// <summary>Finds the motion between the newest frame and another, which takes the place of the last.</summary>
    public void CompareWith(Picture other)
    {
        Load(other, Last);
        Last[0].Mirror(0, Last[0].Height, Surface.Border);
        Aligner.Recall(Last[0]);
        Aligner.Search(Now[0], Last[0]);
    }

    public void Search() => Aligner.Search(Now[0], Average[0].Pixels);

    /// <summary>Brings the past onto the newest frame, after a search.</summary>
    public void Align()
    {
        Aligner.Align(Now[0], Average, Past);
        _impulses?.LookAgain(Past, Now);
        for (int channel = 0; channel < Now.Length; channel++)
        {
            _rows[channel].Remove(Now[channel], Past[channel].Pixels, _profiles[channel].Power);
        }
    }

    /// <summary>Does without the past, in place of aligning it.</summary>
    public void Restart()
    {
        Aligner.Forget();
        for (int channel = 0; channel < Past.Length; channel++)
        {
            Now[channel].CopyTo(Past[channel].Pixels);
            Past[channel].Left.Fill(Unknown);
            _rows[channel].Restart();
        }
    }

    public void Fuse(Pilot[] pilot)
    {
        for (int channel = 0; channel < Now.Length; channel++)
        {
            float offset = _flicker.Measure(Now[channel], Past[channel].Pixels);
            _kernels.Fusion.Run(channel, new(Now[channel], _whole[channel]), Past[channel], offset, Average[channel],
                pilot[channel]);
        }
    }

    /// <summary>The past's pixels, which are free for other use once fused.</summary>
    public Surface[] SpentPast()
    {
        for (int channel = 0; channel < Past.Length; channel++)
        {
            _spent[channel] = Past[channel].Pixels;
        }

        return _spent;
    }

    private void Load(Picture picture, Surface[] target)
    {
        _kernels.Mixer.Load(picture, target);
        _impulses?.Remove(picture, target);
    }
}
