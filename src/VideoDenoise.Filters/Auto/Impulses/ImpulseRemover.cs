using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// Removes impulses from frames that have them: first from the frame alone, and again once the past is aligned.
/// </summary>
internal sealed unsafe class ImpulseRemover
{
    // The peak of Student's t of six degrees, in one to three dimensions.
    private static readonly float[] Densities = [0.383f, 0.159f, 0.0711f];

    private readonly Workspace _space;
    private readonly int _looks;
    private readonly NoiseProfile[] _profiles;

    private readonly IMixer _mixer;
    private readonly ImpulseProbe _probe;

    private readonly ISecondLook _kernel;
    private readonly float[] _rowTrust;
    private Suspects[]? _groups;
    private Suspects _group = null!;
    private float[] _shares = [];
    private bool _found;

    public ImpulseRemover(Workspace space, int looks, IMixer mixer, ISecondLook kernel, NoiseProfile[] profiles,
        ImpulseProbe probe)
    {
        _space = space;
        _looks = looks;
        _profiles = profiles;

        _rowTrust = new float[space.Height()];
        _mixer = mixer;
        _probe = probe;
        _kernel = kernel;
    }

    /// <summary>The share of the last frame's pixels that were impulses.</summary>
    public float Share => _found ? _shares[0] : 0;

    /// <summary>Does nothing unless the probe <paramref name="found"/> some.</summary>
    public void Remove(bool found, Surface[] frame)
    {
        _found = found;
        if (!_found)
        {
            return;
        }

        _groups ??= CreateGroups();
        for (int i = 0; i < _groups.Length; i++)
        {
            _group = _groups[i];
            for (int channel = 0; channel < _group.Seen.Length; channel++)
            {
                _group.Seen[channel].CopyFrom(frame[i + channel]);
                _group.Filled[channel] = frame[i + channel];
            }

            _group.HasPast = false;
            _group.Threshold = MathF.Sqrt(_group.Seen.Length) * (0.1f * _probe.Peak + 0.6f * _probe.Roughness);
            EachRow(static (self, y, _) =>
            {
                self._kernel.Screen(self._group, y);
                self.Finish(self._group.Trust, y);
            });
            _mixer.Remix(frame, _group.Seen[0]);
            Look(i, frame);
        }
    }

    public void LookAgain(ReadOnlySpan<Estimate> past, Surface[] frame)
    {
        for (int i = 0; _found && i < _groups!.Length; i++)
        {
            _group = _groups[i];
            _group.HasPast = true;
            for (int channel = 0; channel < _group.Past.Length; channel++)
            {
                _group.Past[channel] = past[i + channel].Pixels;
            }

            Look(i, frame);
        }
    }

    private static void Mirror(Surface[] surfaces, int y)
    {
        foreach (Surface surface in surfaces)
        {
            surface.Mirror(y, y + 1, reach: 2);
        }
    }

    private void Look(int index, Surface[] frame)
    {
        int channels = _group.Seen.Length;
        for (int channel = 0; channel < channels; channel++)
        {
            _group.Floors[channel] = 0.7f * _profiles[index + channel].Power + Numbers.Square(_probe.Peak * 0.003f);
        }

        // A single channel has no colour to go by, and settles more slowly.
        for (int look = channels == 1 ? -1 : 0; look < _looks; look++)
        {
            float share = Math.Clamp(Doubted(), 1e-5f, 0.9f);

            // An impulse may take any value up to the peak. Keeping one costs more than doubting a true pixel, hence
            // the factor.
            _group.Odds = 1.5f * share / (1 - share) / MathF.Pow(_probe.Peak, channels) / Densities[channels - 1];
            EachRow(static (self, y, _) =>
            {
                self._kernel.Predict(self._group, y);
                Mirror(self._group.Errors, y);
            });
            EachRow(static (self, y, scratch) =>
            {
                self._kernel.Blend(self._group, y, scratch);
                Mirror(self._group.Misses, y);
            });
            EachRow(static (self, y, scratch) =>
            {
                self._kernel.Judge(self._group, y, scratch);
                self.Finish(self._group.NextTrust, y);
            });
            _mixer.Remix(frame, _group.Seen[0]);
            (_group.Trust, _group.NextTrust) = (_group.NextTrust, _group.Trust);
        }

        _shares[index] = Doubted();
    }

    private void EachRow(Action<ImpulseRemover, int, Scratch> step) =>
        _space.Workers.Run(_group.Trust.Height, 16, (self: this, step), static (job, rows) =>
        {
            foreach (int y in rows)
            {
                job.step(job.self, y, rows.Scratch);
            }
        });

    private float Doubted()
    {
        float trust = 0;
        foreach (float row in _rowTrust.AsSpan(0, _group.Trust.Height))
        {
            trust += row;
        }

        return 1 - trust / _group.Trust.Height;
    }

    private void Finish(Surface trust, int y)
    {
        _rowTrust[y] = Numbers.Sum(trust[y], trust.Width) / trust.Width;
        trust.Mirror(y, y + 1, reach: 2);
        foreach (Surface filled in _group.Filled)
        {
            filled.Mirror(y, y + 1);
        }
    }

    /// <summary>Channels of one size are judged together, since an odd colour gives an impulse away.</summary>
    private Suspects[] CreateGroups()
    {
        int size = _space.Shift(_space.Channels - 1) == default ? _space.Channels : 1;
        _shares = new float[_space.Format.ColourPlanes / size];
        return [.. Enumerable.Range(0, _shares.Length).Select(first =>
        {
            Surface New() => _space.NewSurface(_space.Width(first), _space.Height(first));
            Surface[] Several(int count) => [.. Enumerable.Range(0, count).Select(_ => New())];
            return new Suspects
            {
                Seen = Several(size), Misses = Several(size), Errors = Several(Suspects.Predictors), Trust = New(),
                NextTrust = New(),
                Guess = Several(size), Filled = new Surface[size], Past = new ReadOnlySurface[size],
                Floors = new float[size],
            };
        })];
    }
}
