using System.Numerics;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>The light on one row: a sample is <c>Gain * steady + Offset</c>.</summary>
internal readonly unsafe record struct Flicker(float Gain, float Offset)
{
    public static Flicker None => new(1, 0);

    public Flicker Inverse => new(1 / Gain, -Offset / Gain);

    /// <summary>The rows have room for whole vectors, and may be the same.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(float* source, float* target, int width)
    {
        for (int x = 0; x < width; x += Vector<float>.Count)
        {
            (Vector.Load(source + x) * Gain + new Vector<float>(Offset)).Store(target + x);
        }
    }
}
