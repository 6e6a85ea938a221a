namespace VideoDenoise.Filters.Noise;

/// <summary>A kind of noise, added in place to one row at a time.</summary>
internal abstract class RowNoise
{
    /// <summary>It takes YUV as it is stored. Other kinds see it as RGB.</summary>
    public virtual bool TakesYuv => false;

    /// <summary>
    /// Adds it to row <paramref name="y"/> of each plane. <paramref name="temporal"/> differs in every frame, and
    /// <paramref name="fixedPattern"/> in none.
    /// </summary>
    public abstract void Add(in Picture picture, int y, RandomStream temporal, RandomStream fixedPattern);

    [MethodImpl(Jit.Inline)]
    protected static int Quantise(double value, int max) => (int)Math.Clamp(value + 0.5, 0, max);
}
