using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>What is known of the camera: its defects and its noise. It outlasts a cut.</summary>
internal sealed class Sensor(Workspace space, Settings settings, Kernels kernels, NoiseMeter meter)
{
    private readonly HotPixels? _hotPixels = settings.HotPixels ? new(space) : null;

    private readonly ImpulseRemover? _impulses =
        settings.Impulses ? new(space, settings.Looks, kernels.Mixer, kernels.SecondLook, meter.Profiles) : null;

    public NoiseMeter Meter => meter;

    /// <summary>Learns from each frame of the clip, once and in order.</summary>
    public void Inspect(Picture picture, ReadOnlySpan<Picture> ahead)
    {
        if (!settings.Temporal)
        {
            meter.Forget();
            _impulses?.Forget();
        }

        _hotPixels?.Find(picture, ahead);
    }

    /// <summary>
    /// Fills <paramref name="frame"/> with a picture's channels, less the defects that it shows by itself.
    /// </summary>
    public void Read(Picture picture, Surface[] frame)
    {
        Picture repaired = _hotPixels?.Repair(picture) ?? picture;
        kernels.Mixer.Load(repaired, frame);
        _impulses?.Remove(repaired, frame);
    }

    /// <summary>Judges the impulses of the frame last read again, now that its past is known.</summary>
    public void LookAgain(ReadOnlySpan<Estimate> past, Surface[] frame) => _impulses?.LookAgain(past, frame);

    public MeasuredNoise Describe() =>
        NoiseDescription.Of(space.Format.Layout, meter.Profiles, _impulses?.Share ?? 0, _hotPixels?.Count ?? 0);
}
