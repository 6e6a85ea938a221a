using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// One channel of a frame in the window. Only the oldest frames need a second estimate, so all share spare sheets.
/// </summary>
internal sealed class HeldChannel(int width, int height, SampleCode code, Stack<Sheet> spares, Arena memory)
{
    private Sheet? _second;

    public Sheet Noisy { get; } = new(width, height, code, isEstimate: false, memory);

    /// <summary>The running average, and what long boxes have made of it so far.</summary>
    public Sheet First { get; } = new(width, height, code, isEstimate: true, memory);

    public Sheet Best => _second ?? First;

    /// <summary>What has been taken out of each row, so that boxes see the scene in a steady light.</summary>
    public Flicker[] Flicker { get; } = [.. Enumerable.Repeat(Fusing.Flicker.None, height)];

    /// <summary>For each cell, the level of the noise's power, in the sheets' units.</summary>
    public Surface Noise { get; } = HeldFrame.NewMap(width, height, memory);

    /// <summary>For each DCT coefficient, its power over that level.</summary>
    public float[] Spectrum { get; } = new float[Block.Area];

    /// <summary>The power of further noise that is the same in every frame, over that level.</summary>
    public float Frozen { get; set; }

    /// <summary>Gives a row in the steady light: itself, or its image in <paramref name="room"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public unsafe float* Steadied(float* row, int y, float* room) => Flicker[y].Inverse.Apply(row, room, width);

    /// <summary>The estimate of short boxes, which has no trust at first.</summary>
    public Sheet BeginSecond()
    {
        if (_second is null)
        {
            _second = spares.TryPop(out Sheet? spare) ? spare : new(width, height, code, isEstimate: true, memory);
            _second.SetTrust(0);
        }

        return _second;
    }

    public void DropSecond()
    {
        if (_second is not null)
        {
            spares.Push(_second);
            _second = null;
        }
    }
}
