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

/// <summary>
/// The shape of a clip's frames. Samples are planar and as the source stored them, never stretched: bytes at
/// 8 bits, and the low bits of native 16-bit words above that. Alpha is the last plane.
/// </summary>
internal sealed record FrameFormat(int Width, int Height, Layout Layout, int BitDepth = 8)
{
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

    public int MaxValue => (1 << BitDepth) - 1;

    public int BytesPerSample => BitDepth > 8 ? 2 : 1;

    public int ColourPlanes => Layout is Layout.Rgb or Layout.Yuv ? 3 : 1;

    public int PlaneCount => ColourPlanes + (HasAlpha ? 1 : 0);

    /// <summary>The size of a frame whose rows and planes follow one another without gaps.</summary>
    public long ByteCount => PlaneOffset(PlaneCount);

    public int PlaneWidth(int plane) => IsChroma(plane) ? -(-Width >> ChromaShiftX) : Width;

    public int PlaneHeight(int plane) => IsChroma(plane) ? -(-Height >> ChromaShiftY) : Height;

    public long PlaneOffset(int plane) =>
        plane == 0 ? 0 : PlaneOffset(plane - 1) + (long)PlaneWidth(plane - 1) * PlaneHeight(plane - 1) * BytesPerSample;

    private bool IsChroma(int plane) => Layout == Layout.Yuv && plane is 1 or 2;
}
