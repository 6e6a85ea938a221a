namespace VideoDenoise.Filters.Noise;

internal enum Impulses { RandomColour, PerChannel, SaltAndPepper }

/// <summary>Replaces a <paramref name="share"/> of the pixels, or of each channel's samples.</summary>
internal sealed class ImpulseNoise(Impulses kind, double share) : RowNoise
{
    [MethodImpl(Jit.Hot)]
    public override void Add(in Picture picture, int y, Dice fresh, Dice lasting)
    {
        int max = picture.Format.MaxValue, planes = picture.Format.ColourPlanes;
        for (int x = 0; x < picture.Format.Width; x++)
        {
            bool hit = false;
            for (int plane = 0; plane < planes; plane++)
            {
                hit = plane > 0 && kind == Impulses.RandomColour ? hit : fresh.Chance(share);
                if (hit)
                {
                    picture.Set(plane, x, y, kind == Impulses.SaltAndPepper ? fresh.UpTo(1) * max : fresh.UpTo(max));
                }
            }
        }
    }
}
