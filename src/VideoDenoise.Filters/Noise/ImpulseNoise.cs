namespace VideoDenoise.Filters.Noise;

internal enum Impulses { RandomColour, PerChannel, SaltAndPepper }

/// <summary>Replaces a <paramref name="share"/> of the pixels, or of each channel's samples.</summary>
internal sealed class ImpulseNoise(Impulses kind, double share) : RowNoise
{
    [MethodImpl(Jit.Hot)]
    public override void Add(in Picture picture, int y, RandomStream temporal, RandomStream fixedPattern)
    {
        int max = picture.Format.MaxValue;
        int planes = picture.Format.ColourPlanes;
        for (int x = 0; x < picture.Format.Width; x++)
        {
            bool hit = false;
            for (int plane = 0; plane < planes; plane++)
            {
                hit = plane > 0 && kind == Impulses.RandomColour ? hit : temporal.Chance(share);
                if (hit)
                {
                    int sample = kind == Impulses.SaltAndPepper ? temporal.UpTo(1) * max : temporal.UpTo(max);
                    picture.Set(plane, x, y, sample);
                }
            }
        }
    }
}
