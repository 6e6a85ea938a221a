namespace VideoDenoise.Filters.Pictures;

/// <summary>What the planes hold: one grey plane; R, G, B; Y, U, V; or one Bayer mosaic.</summary>
internal enum Layout { Grey, Rgb, Yuv, Bayer }

/// <summary>The colours of a mosaic's top-left 2x2 pixels, row by row.</summary>
internal enum BayerPattern { Rggb, Grbg, Gbrg, Bggr }

/// <summary>
/// The matrix between YUV and RGB. <see cref="Unspecified"/> converts as BT.601 does, and stays untagged.
/// </summary>
internal enum ColourMatrix { Unspecified, Bt601, Bt470Bg, Bt709, Bt2020, Smpte240M, Fcc }

internal enum FieldOrder { Progressive, TopFirst, BottomFirst }

/// <summary>Unsigned samples have 8 to 16 bits, or 32. Signed ones have 8, 16 or 32, and floats 32.</summary>
internal enum SampleType { Unsigned, Signed, Float }

/// <summary>
/// The shape of a clip's frames. Samples are planar and as the source stored them, never stretched: in the low bits of
/// the least of 1, 2 and 4 bytes that holds them, in native order. Alpha is the last plane.
/// </summary>
internal sealed record FrameFormat(int Width, int Height, Layout Layout, int BitDepth = 8)
{
    public SampleType SampleType { get; init; }

    /// <summary>Log2 of the chroma subsampling across: 1 for 4:2:0 and 4:2:2.</summary>
    public int ChromaShiftX { get; init; }

    /// <summary>Log2 of the chroma subsampling down: 1 for 4:2:0.</summary>
    public int ChromaShiftY { get; init; }

    public bool HasAlpha { get; init; }

    /// <summary>Black and white lie at 16 and 235, scaled to the depth.</summary>
    public bool LimitedRange { get; init; }

    public ColourMatrix Matrix { get; init; }

    public BayerPattern Pattern { get; init; }

    public FieldOrder Fields { get; init; }

    /// <summary>Samples are unsigned, of 8 to 16 bits: what every filter and sink takes.</summary>
    public bool FitsUInt16 => SampleType == SampleType.Unsigned && BitDepth <= 16;

    /// <summary>The greatest sample, as far as an int reaches. <see cref="Range"/> is exact for any type.</summary>
    public int MaxValue => FitsUInt16 ? (1 << BitDepth) - 1 : int.CreateSaturating(Range.Greatest);

    /// <summary>The least and the greatest sample that can be stored.</summary>
    public (double Least, double Greatest) Range => SampleType switch
    {
        SampleType.Unsigned => (0, (1L << BitDepth) - 1),
        SampleType.Signed => (-(1L << (BitDepth - 1)), (1L << (BitDepth - 1)) - 1),
        _ => (double.NegativeInfinity, double.PositiveInfinity),
    };

    /// <summary>Such as <c>12-bit</c>, <c>signed 16-bit</c> or <c>32-bit float</c>.</summary>
    public string SampleName => SampleType switch
    {
        SampleType.Unsigned => $"{BitDepth}-bit",
        SampleType.Signed => $"signed {BitDepth}-bit",
        _ => $"{BitDepth}-bit float",
    };

    public int BytesPerSample => BitDepth > 16 ? 4 : BitDepth > 8 ? 2 : 1;

    public int ColourPlanes => Layout is Layout.Rgb or Layout.Yuv ? 3 : 1;

    public int PlaneCount => ColourPlanes + (HasAlpha ? 1 : 0);

    /// <summary>The size of a frame whose rows and planes follow one another without gaps.</summary>
    public long ByteCount => PlaneOffset(PlaneCount);

    public int PlaneWidth(int plane) => IsChroma(plane) ? -(-Width >> ChromaShiftX) : Width;

    public int PlaneHeight(int plane) => IsChroma(plane) ? -(-Height >> ChromaShiftY) : Height;

    public long PlaneOffset(int plane) =>
        plane == 0 ? 0 : PlaneOffset(plane - 1) + (long)PlaneWidth(plane - 1) * PlaneHeight(plane - 1) * BytesPerSample;

    /// <summary>Refuses these samples unless <see cref="FitsUInt16"/>.</summary>
    /// <param name="taker">What refuses, as the start of a sentence.</param>
    /// <param name="remedy">A sentence that says what to do.</param>
    public void RequireUInt16(string taker, string remedy)
    {
        if (!FitsUInt16)
        {
            throw new UsageException(
                $"{taker} takes unsigned samples of 8 to 16 bits, and these are {SampleName}. {remedy}");
        }
    }

    public bool IsChroma(int plane) => Layout == Layout.Yuv && plane is 1 or 2;

    /// <summary>The same frames with float samples.</summary>
    public FrameFormat AsFloat() => this with { SampleType = SampleType.Float, BitDepth = 32 };
}
