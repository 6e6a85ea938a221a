using System.Numerics;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>
/// Noise that is cut off at a bound pushes the mean away from it. This takes a clean row back to where it would lie
/// without that cut.
/// </summary>
/// <param name="Bound">Where the samples are cut off.</param>
/// <param name="Deviation">
/// That of the noise there before the cut, negative for an upper bound, or zero for no cut.
/// </param>
internal readonly record struct Clipping(float Bound, float Deviation)
{
    // Gaussian noise that is centred on the bound has its mean this many deviations from it.
    private const float Most = 0.3989f;

    // The bias falls as the eighth power of the way left to here, within 0.01 of a deviation.
    private const float End = 4.2f;

    /// <summary>It may write a vector past the row's end.</summary>
    [MethodImpl(Jit.Hot)]
    public unsafe void Undo(float* row, int width)
    {
        Vector<float> end = new(Bound + End * Deviation);
        float scale = 1 / ((End - Most) * Deviation), bias = Most * Deviation, reach = End / (End - Most);
        for (int x = 0; x < width; x += Vector<float>.Count)
        {
            Vector<float> mean = Vector.Load(row + x), way = Vector.MaxNative((end - mean) * scale, default);
            Vector<float> square = way * way, fourth = square * square;

            // Nothing is put past the bound.
            Vector<float> room = (new Vector<float>(reach) - way) * ((End - Most) / Most);
            (mean - Vector.MinNative(fourth * fourth, room) * bias).Store(row + x);
        }
    }
}
