using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>Keeps each channel's noise profile up to date.</summary>
internal sealed class NoiseMeter
{
    private const int SettlingFrames = 3, RestingFrames = 4;
    private const float SteadyCost = 0.12f;

    private readonly CalmBlocks _blocks;
    private readonly NoiseFit[] _fits;
    private readonly NoiseProfile[] _measured;
    private readonly KnownNoise? _known;
    private readonly Workspace _space;
    private int _frames, _unsteady;
    private float _cost;
    private bool _mayRest;

    public NoiseMeter(Workspace space, bool findsPattern, KnownNoise? known)
    {
        _blocks = new(space);
        _fits = space.Each(channel => new NoiseFit(space, _blocks, channel, findsPattern));
        _measured = space.Each(_ => new NoiseProfile());
        Profiles = known is null ? _measured : space.Each(_ => new NoiseProfile());
        (_space, _known, Map) = (space, known, new(space));
    }

    /// <summary>As measured, unless the noise is known.</summary>
    public NoiseProfile[] Profiles { get; }

    public NoiseMap Map { get; }

    /// <summary>Two frames have been compared.</summary>
    public bool IsSettled => _frames > 0;

    /// <summary>Says whether the frames that are measured next have had impulses filled in.</summary>
    public void Expect(bool isMended)
    {
        foreach (NoiseFit fit in _fits)
        {
            fit.IsMended = isMended;
        }
    }

    public void Forget()
    {
        _frames = 0;
        _mayRest = false;
        Map.Forget();
        Array.ForEach(_measured, profile => profile.Clear());
    }

    /// <summary>Starts afresh from a single frame, which takes some fine texture for noise.</summary>
    public void MeasureStill(ReadOnlyFrame now)
    {
        Forget();
        bool found = _blocks.PickStill(now[0]);
        for (int channel = 0; found && channel < _fits.Length; channel++)
        {
            _fits[channel].MostDoubt = channel == 0 ? 1 : _measured[0].Doubt;
            _fits[channel].Still(now[channel]);
            _measured[channel].Approach(_fits[channel].Result, 1, 1);
        }

        TakeKnown();
    }

    /// <summary><paramref name="cost"/> is that of a typical match between the two, which follows the noise.</summary>
    public void Measure(ReadOnlyFrame now, ReadOnlyFrame last, IMatches matches, float cost, (Mask Now, Mask Last) masks)
    {
        // While the noise holds steady, a frame now and then tells enough.
        _unsteady = MathF.Abs(cost - _cost) < SteadyCost * _cost ? Math.Max(_unsteady - 1, 0) : SettlingFrames;
        if (_mayRest && _unsteady == 0 && _space.Frame % RestingFrames != 0)
        {
            return;
        }

        _cost = cost;
        uint turn = (uint)(_mayRest && _unsteady == 0 ? _space.Frame / RestingFrames : _space.Frame);
        if (!_blocks.PickMoved(now[0], last[0], matches, masks, thorough: _frames < SettlingFrames, turn))
        {
            // A repeated frame says nothing new, but a clip that starts with one may well have no noise.
            if (!IsSettled)
            {
                Forget();
            }

            return;
        }

        _space.Workers.Run(_fits.Length, 1, (self: this, now, last), static (job, channels) =>
        {
            foreach (int channel in channels)
            {
                NoiseProfile? guess = job.self.IsSettled ? job.self._measured[channel] : null;
                job.self._fits[channel].MostDoubt = channel == 0 ? 1 : job.self._measured[0].Doubt;
                job.self._fits[channel].Moved(job.now[channel], job.last[channel], guess);
            }
        });

        // Where the light or the gain has leapt, the two share no noise, and the lesser is the safe one to believe.
        float ceiling = MathF.Min(NoiseCeiling.Of(now[0], _fits[0].Result), NoiseCeiling.Of(last[0], _fits[0].Result));
        foreach (NoiseFit fit in _fits)
        {
            fit.Result.Scale(ceiling);
        }

        // One frame shows all the noise there is. If two show far more, they are of different scenes.
        NoiseProfile latest = _fits[0].Result, known = _measured[0];
        if (!IsSettled && latest.Power > 2 * known.Power && known.Power > 2 * NoiseProfile.LeastPower)
        {
            MeasureStill(now);
            return;
        }

        // Detail that leaks in raises a few knots and lowers none, where a change of gain moves them all. So does a codec's
        // kind of frame, and a filter that followed that would flicker.
        float patience = _frames < NoiseRule.SpectrumMemory ? 1 : MathF.Min(known.Unseen, NoiseRule.MostPatience), jump = NoiseRule.Jump * patience;
        bool jumped = !IsSettled || known.CountAbove(latest, jump) >= Curve.Knots - 1 || known.CountAbove(latest, 1 / jump) < Curve.Knots / 2;
        _frames = Math.Min(_frames + 1, NoiseRule.MostPatience * NoiseRule.SpectrumMemory);
        _mayRest = !jumped && _frames >= NoiseRule.SpectrumMemory;
        for (int channel = 0; channel < _fits.Length; channel++)
        {
            _measured[channel].Approach(
                _fits[channel].Result, jumped ? 1 : 1 / MathF.Min(_frames, patience * NoiseRule.CurveMemory),
                1 / MathF.Min(_frames, patience * NoiseRule.SpectrumMemory), jumped ? float.PositiveInfinity : patience * NoiseRule.MostRise);
        }

        TakeKnown();
        if (_known is null && !_fits[0].IsMended)
        {
            Map.Learn(now[0], last[0], matches, masks, known, turn);
        }
    }

    private void TakeKnown()
    {
        for (int channel = 0; channel < _measured.Length; channel++)
        {
            _known?.Describe(Profiles[channel], _measured[channel], _space, channel);
        }
    }
}
