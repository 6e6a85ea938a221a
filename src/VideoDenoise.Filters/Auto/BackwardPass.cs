namespace VideoDenoise.Filters.Auto;

/// <summary>Averages the next few frames in reverse, and fuses that with the average of the past.</summary>
internal sealed class BackwardPass(
    Workspace space, Settings settings, Kernels kernels, BlockNoise noise, Impulses? impulses, HotPixels? hotPixels)
{
    // The noise that fusion reckons is left includes its doubt of the motion. Two averages need not allow for that
    // again.
    private const float TrueShare = 0.8f;

    private readonly Track _track = new(space, settings, kernels, noise.Profiles, impulses);
    private readonly Flicker _flicker = new(space);

    /// <summary>Gives the fused channels. <paramref name="spare"/> is scribbled on.</summary>
    public Estimate[] Run(Track forward, ReadOnlySpan<Picture> ahead, Picture spare, Pilot[] pilot)
    {
        _track.Borrow(forward);
        for (int i = ahead.Length - 1; i >= 0; i--)
        {
            _track.Take(hotPixels?.Repair(ahead[i], spare) ?? ahead[i]);
            if (i == ahead.Length - 1)
            {
                _track.Restart();
            }
            else
            {
                _track.Search();
                _track.Align();
            }

            noise.Update(_track.Aligner.Quarter);
            _track.Fuse(pilot);
        }

        Surface now = forward.Average[0].Pixels;
        _track.Aligner.Advance(now);
        _track.Aligner.Search(now, _track.Average[0].Pixels);
        _track.Aligner.Align(now, _track.Average, _track.Past);
        noise.Update(forward.Aligner.Quarter, TrueShare);
        for (int channel = 0; channel < pilot.Length; channel++)
        {
            (Estimate past, Estimate future) = (forward.Average[channel], _track.Past[channel]);
            kernels.Fusion.Run(channel, past, future, _flicker.Measure(past.Pixels, future.Pixels),
                _track.Average[channel], pilot[channel]);
        }

        return _track.Average;
    }
}
