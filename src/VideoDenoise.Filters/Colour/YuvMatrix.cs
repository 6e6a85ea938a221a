namespace VideoDenoise.Filters.Colour;

/// <summary>The constants between a clip's YUV codes and full-range RGB of the same depth.</summary>
internal readonly struct YuvMatrix
{
    public YuvMatrix(FrameFormat format)
    {
        // The luma weights of ITU-T H.273.
        (Kr, Kb) = format.Matrix switch
        {
            ColourMatrix.Bt709 => (0.2126f, 0.0722f),
            ColourMatrix.Bt2020 => (0.2627f, 0.0593f),
            ColourMatrix.Smpte240M => (0.212f, 0.087f),
            ColourMatrix.Fcc => (0.30f, 0.11f),
            _ => (0.299f, 0.114f),
        };
        int level = 1 << (format.BitDepth - 8);
        Max = format.MaxValue;
        Black = format.LimitedRange ? 16 * level : 0;
        Neutral = 128 * level;
        LumaGain = format.LimitedRange ? Max / (219 * level) : 1;
        float chromaGain = format.LimitedRange ? Max / (224 * level) : 1;
        BlueGain = 2 * (1 - Kb) * chromaGain;
        RedGain = 2 * (1 - Kr) * chromaGain;
    }

    public float Kr { get; }

    public float Kg => 1 - Kr - Kb;

    public float Kb { get; }

    public float Max { get; }

    /// <summary>The Y of black.</summary>
    public float Black { get; }

    /// <summary>The U and V of grey.</summary>
    public float Neutral { get; }

    /// <summary>luma = (Y - Black) * LumaGain = Kr R + Kg G + Kb B.</summary>
    public float LumaGain { get; }

    /// <summary>B = luma + (U - Neutral) * BlueGain.</summary>
    public float BlueGain { get; }

    /// <summary>R = luma + (V - Neutral) * RedGain.</summary>
    public float RedGain { get; }
}
