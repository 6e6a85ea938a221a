using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// Removes impulses from frames that have them. A screening does well enough to find the motion by. The suspects are
/// then tried against their neighbours, and against the aligned past if there is one.
/// </summary>
internal sealed class ImpulseRemover(
    Workspace space, Looks looks, IMixer mixer, ISieve sieve, NoiseProfile[] profiles, ImpulseProbe probe)
{
    // The peak of Student's t of six degrees, in one to three dimensions.
    private static readonly float[] Densities = [0.383f, 0.159f, 0.0711f];

    private Suspects[] _groups = [];
    private Surface[] _frame = [];
    private bool _found;

    /// <summary>The share of the last frame's pixels that were impulses.</summary>
    public float Share => _found ? _groups[0].Share : 0;

    /// <summary>Does nothing unless the probe <paramref name="found"/> some.</summary>
    public void Screen(bool found, Surface[] frame)
    {
        _found = found;
        _frame = frame;
        if (!found)
        {
            return;
        }

        _groups = _groups is [] ? CreateGroups() : _groups;
        for (int i = 0; i < _groups.Length; i++)
        {
            Suspects group = _groups[i];
            frame.AsSpan(i, group.Frame.Length).CopyTo(group.Frame);
            float height = ImpulseRule.ScreenPeak * probe.Peak + ImpulseRule.ScreenRoughness * probe.Roughness;
            group.Threshold = MathF.Sqrt(group.Frame.Length) * height;
            EachBand(group, static (band, scratch) => band.Screen(scratch));
        }
    }

    /// <summary>Finishes the frame last screened. <paramref name="past"/> may lack channels. False if it had none.</summary>
    public bool Try(ReadOnlySpan<Surface> past)
    {
        for (int i = 0; _found && i < _groups.Length; i++)
        {
            Suspects group = _groups[i];
            int channels = group.Frame.Length;
            group.HasPast = i < past.Length;
            for (int channel = 0; channel < channels; channel++)
            {
                if (group.HasPast)
                {
                    past[i + channel].Mirror(0, group.Height);
                    group.Past[channel] = past[i + channel];
                }

                float noise = ImpulseRule.NoiseFloor * MathF.Sqrt(profiles[i + channel].Power);
                group.Floors[channel] = float.Hypot(noise, ImpulseRule.PeakFloor * probe.Peak);
            }

            for (int look = 0; look < (group.HasPast && channels == 1 ? looks.AtOneChannelWithPast : looks.Usual); look++)
            {
                // An impulse may take any value up to the peak.
                float share = Math.Clamp(group.Share, 1e-5f, 0.9f), values = MathF.Pow(probe.Peak, channels);
                group.Odds = ImpulseRule.Caution * share / (1 - share) / values / Densities[channels - 1];
                EachBand(group, channels == 1
                    ? static (band, scratch) => band.Try<One>(scratch)
                    : static (band, scratch) => band.Try<Three>(scratch));
            }
        }

        return _found;
    }

    /// <summary>The even bands first, and then the odd ones between them.</summary>
    private void EachBand(Suspects group, Action<BandLook, Scratch> step)
    {
        int bands = (group.Height + BandLook.Rows - 1) / BandLook.Rows;
        for (int parity = 0; parity < 2; parity++)
        {
            space.Workers.Run((bands + 1 - parity) / 2, 1, (sieve, group, parity, step), static (job, pairs) =>
            {
                foreach (int pair in pairs)
                {
                    job.step(new(job.sieve, job.group, 2 * pair + job.parity), pairs.Scratch);
                }
            });
        }

        group.Count();
        mixer.Remix(_frame);
    }

    /// <summary>Channels of one size are judged together, since an odd colour gives an impulse away.</summary>
    private Suspects[] CreateGroups()
    {
        int size = space.Shift(space.Channels - 1) == default ? space.Channels : 1;
        return [.. Enumerable.Range(0, space.Format.ColourPlanes / size)
            .Select(first => new Suspects(size, space.Width(first), space.Height(first)))];
    }
}
