namespace VideoDenoise.Filters.Noise;

/// <summary>
/// A sensor short of light. The picture keeps its brightness, so that the input is the output's clean twin.
/// </summary>
/// <param name="electrons">How many a white sample collects.</param>
/// <param name="read">The deviation that reading adds to each sample, in electrons.</param>
/// <param name="row">The deviation that it adds to a whole row, in electrons.</param>
/// <param name="hot">The share of pixels that are white in every frame.</param>
/// <param name="gamma">A sample to this power is proportional to its light.</param>
internal sealed class SensorNoise(double electrons, double read, double row, double hot, double gamma) : RowNoise
{
    [MethodImpl(Jit.Hot)]
    public override void Add(in Picture picture, int y, RandomStream temporal, RandomStream fixedPattern)
    {
        int max = picture.Format.MaxValue;
        double offset = row * temporal.Normal();
        for (int x = 0; x < picture.Format.Width; x++)
        {
            bool isHot = fixedPattern.Chance(hot);
            for (int plane = 0; plane < picture.Format.ColourPlanes; plane++)
            {
                double light = Math.Pow((double)picture.Get(plane, x, y) / max, gamma);
                double counted = temporal.Poisson(light * electrons) + read * temporal.Normal() + offset;
                double sample = max * Math.Pow(Math.Max(counted, 0) / electrons, 1 / gamma);
                picture.Set(plane, x, y, isHot ? max : Quantise(sample, max));
            }
        }
    }
}
