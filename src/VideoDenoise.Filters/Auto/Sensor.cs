using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>What is known of the camera: its defects and its noise. It outlasts a cut.</summary>
internal sealed class Sensor
{
    private readonly Workspace _space;
    private readonly Settings _settings;
    private readonly IMixer _mixer;
    private readonly HotPixels? _hotPixels;
    private readonly NoiselessSurvey? _noiseless;
    private readonly FillerFinder _fillers;
    private readonly Outliers _outliers;
    private readonly LineOffsets[] _lines;
    private readonly ClipMeter _clipping;
    private readonly ImpulseProbe _probe;
    private readonly ImpulseRemover? _impulses;
    private (long Frames, double Power, double Impulses) _earlier = (-1, 0, 0);
    private bool _hasImpulses;

    public Sensor(Workspace space, Settings settings, Kernels kernels)
    {
        _space = space;
        _settings = settings;
        _mixer = kernels.Mixer;
        Meter = new(space, settings.Pattern, settings.Known);
        _hotPixels = settings.HotPixels ? new(space) : null;
        _noiseless = settings.Temporal ? new(space) : null;
        _fillers = new(space);
        _outliers = new(space);
        _lines = settings.Pattern ? [new(space, ofRows: false), new(space, ofRows: true)] : [];
        _clipping = new(space, settings.Strength);
        _probe = new(space.Format);
        _impulses = settings.Impulses
            ? new(space, settings.Looks(space.Format), _mixer, kernels.Sieve, Meter.Profiles, _probe)
            : null;
    }

    public NoiseMeter Meter { get; }

    private Mask Noiseless => _noiseless?.Mask ?? Mask.Empty;

    /// <summary>Learns from each frame of the clip, once and in order, and then does as <see cref="Read"/>.</summary>
    public Mask Take(Picture picture, ReadOnlySpan<Picture> ahead, Surface[] frame)
    {
        _space.Frame++;
        _earlier = _earlier.Frames < 0 ? default : Totals();
        if (!_settings.Temporal)
        {
            Forget();
        }

        PlaneView planes = new(frame, _space.Format);
        _mixer.Load(picture, frame);
        _clipping.Inspect(picture);
        _noiseless?.Inspect(picture, ahead);
        Mask mask = _fillers.Find(picture, Noiseless);
        Cover(frame, mask);
        _hotPixels?.Inspect(picture, planes, ahead, Meter.Profiles[0].Power);
        return Mend(frame, mask, learns: true);
    }

    /// <summary>
    /// Fills <paramref name="frame"/> with a picture's channels, less the defects that it shows by itself. Gives
    /// what it has covered.
    /// </summary>
    public Mask Read(Picture picture, Surface[] frame)
    {
        _mixer.Load(picture, frame);
        return Mend(frame, _fillers.Find(picture, Noiseless), learns: false);
    }

    /// <summary>The mask of the frame last taken, with its <see cref="Outliers"/>. Among impulses, those are more of the same.</summary>
    public Mask WithOutliers(AnalysedFrame now, AnalysedFrame last) =>
        Meter.IsSettled && !_hasImpulses ? _outliers.Add(now, last, Meter.Profiles[0]) : now.Mask;

    /// <summary>Finishes the frame last taken, once it is known what past it has. False if it has no impulses.</summary>
    public bool JudgeImpulses(ReadOnlySpan<Surface> past) => _impulses?.Try(past) ?? false;

    /// <summary>Where a frame's clean rows go.</summary>
    public Output Writer(Picture output)
    {
        _mixer.StoreInto(output, _clipping.Clippings);

        // A Wiener filter that is told a share of the noise's power removes that share.
        return new(_mixer, Numbers.Square(MathF.Min(_settings.StrengthOf(0), 1)), Numbers.Square(MathF.Min(_settings.StrengthOf(1), 1)));
    }

    /// <summary>The gates would take noise that they are not told of for a subject, so they are never told less.</summary>
    public void Tell(ChannelState[] channels, AnalysedFrame frame)
    {
        float ceiling = _settings.Known is null ? NoiseCeiling.Of(frame.Channels[0], Meter.Profiles[0]) : 1;
        foreach (ChannelState channel in channels)
        {
            float scale = ceiling * Numbers.Square(MathF.Max(_settings.StrengthOf(channel.Index), 1));
            channel.Noise.Take(Meter.Profiles[channel.Index], scale, _impulses?.Share ?? 0);
            channel.Noise.AllowFor(_fillers.Stands, Meter.Map);
        }
    }

    public MeasuredNoise Describe()
    {
        MeasuredNoise last = NoiseDescription.Of(_space, Meter.Profiles, _impulses?.Share ?? 0, _hotPixels?.Count ?? 0);
        (long frames, double power, double impulses) = Totals();
        double replaced = impulses / frames + (double)last.HotPixels / _space.Format.Width / _space.Format.Height;
        return last with
        {
            Overall = new(_space.Units.ToDeviation(Math.Sqrt(power / frames)), replaced, _settings.Strength),
        };
    }

    private static void Cover(Surface[] frame, Mask mask)
    {
        for (int channel = 0; channel < frame.Length; channel++)
        {
            mask.Cover(frame[channel], channel);
        }
    }

    /// <summary>Sums over the frames so far. A frame's noise is known only some time after it was taken.</summary>
    private (long Frames, double Power, double Impulses) Totals()
    {
        double power = 0;
        foreach (NoiseProfile profile in Meter.Profiles)
        {
            power += profile.Power / Meter.Profiles.Length;
        }

        return (_earlier.Frames + 1, _earlier.Power + power, _earlier.Impulses + (_impulses?.Share ?? 0));
    }

    /// <summary>All but the places of hot pixels, which one frame cannot show.</summary>
    private void Forget()
    {
        Meter.Forget();
        _probe.Forget();
        _clipping.Forget();
        Array.ForEach(_lines, lines => lines.Forget());
    }

    private Mask Mend(Surface[] frame, Mask mask, bool learns)
    {
        PlaneView planes = new(frame, _space.Format);
        _hotPixels?.Repair(planes);
        Cover(frame, mask);
        foreach (LineOffsets lines in _lines)
        {
            if (learns)
            {
                lines.Inspect(frame[0]);
            }

            lines.Remove(frame[0]);
        }

        _hasImpulses = _impulses is not null && _probe.Finds(planes);
        Meter.Expect(isMended: _hasImpulses);
        _mixer.Split(frame);
        _impulses?.Screen(_hasImpulses, frame);
        return mask;
    }
}
