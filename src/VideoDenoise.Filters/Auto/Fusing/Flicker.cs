using System.Numerics;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>The light on one row: a sample is <c>Gain * steady + Offset</c>.</summary>
internal readonly unsafe record struct Flicker(float Gain, float Offset)
{
    public static Flicker None => new(1, 0);

    public Flicker Inverse => new(1 / Gain, -Offset / Gain);

    /// <summary>
    /// Gives a row in this light: itself, or its image in <paramref name="room"/>. Both hold whole vectors, and may be
    /// the same.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public float* Apply(float* row, float* room, int width)
    {
        if (this == None)
        {
            return row;
        }

        Vector<float> gain = new(Gain), offset = new(Offset);
        for (int x = 0; x < width; x += Vector<float>.Count)
        {
            (Vector.Load(row + x) * gain + offset).Store(room + x);
        }

        return room;
    }
}
