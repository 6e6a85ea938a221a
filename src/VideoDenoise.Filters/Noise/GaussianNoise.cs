namespace VideoDenoise.Filters.Noise;

/// <summary>White noise of deviation <paramref name="sigma"/>, in 8-bit levels, on every stored sample.</summary>
internal sealed class GaussianNoise(double sigma) : RowNoise
{
    public override bool TakesYuv => true;

    [MethodImpl(Jit.Hot)]
    public override void Add(in Picture picture, int y, RandomStream temporal, RandomStream fixedPattern)
    {
        int max = picture.Format.MaxValue;
        double deviation = sigma * max / byte.MaxValue;
        for (int plane = 0; plane < picture.Format.ColourPlanes && y < picture[plane].Height; plane++)
        {
            for (int x = 0; x < picture[plane].Width; x++)
            {
                double sample = picture.Get(plane, x, y) + deviation * temporal.Normal();
                picture.Set(plane, x, y, Quantise(sample, max));
            }
        }
    }
}
