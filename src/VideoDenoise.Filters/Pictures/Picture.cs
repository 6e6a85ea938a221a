namespace VideoDenoise.Filters.Pictures;

/// <summary>A view of one frame's planes. It owns nothing.</summary>
internal readonly unsafe struct Picture
{
    /// <summary>
    /// Whoever allocates a picture leaves this many readable bytes before and after it, so that a kernel may load
    /// (never store) whole vectors across a row's ends.
    /// </summary>
    public const int Slack = 256;

    private readonly Planes _planes;

    /// <summary>Views <see cref="FrameFormat.ByteCount"/> bytes as gapless planes.</summary>
    public Picture(FrameFormat format, byte* data)
    {
        Format = format;
        for (int i = 0; i < format.PlaneCount; i++)
        {
            int width = format.PlaneWidth(i);
            _planes[i] = new(data + format.PlaneOffset(i), width, format.PlaneHeight(i), width * format.BytesPerSample);
        }
    }

    public Picture(FrameFormat format, params ReadOnlySpan<Plane> planes)
    {
        Format = format;
        planes.CopyTo(_planes);
    }

    public FrameFormat Format { get; }

    public Plane this[int plane] => _planes[plane];

    /// <summary>A view of the size of <paramref name="part"/>, from a corner that starts a chroma sample.</summary>
    public Picture Part(int x, int y, FrameFormat part)
    {
        Planes planes = default;
        for (int i = 0; i < part.PlaneCount; i++)
        {
            (int left, int top) = part.IsChroma(i) ? (x >> part.ChromaShiftX, y >> part.ChromaShiftY) : (x, y);
            byte* corner = this[i].Pointer<byte>(top) + left * part.BytesPerSample;
            planes[i] = new(corner, part.PlaneWidth(i), part.PlaneHeight(i), this[i].Stride);
        }

        return new(part, planes[0], planes[1], planes[2], planes[3]);
    }

    /// <summary>One row's bytes, whatever the sample type.</summary>
    public Span<byte> RowBytes(int plane, int y) =>
        new(this[plane].Pointer<byte>(y), this[plane].Width * Format.BytesPerSample);

    public void CopyPlaneTo(Picture target, int plane)
    {
        for (int y = 0; y < this[plane].Height; y++)
        {
            RowBytes(plane, y).CopyTo(target.RowBytes(plane, y));
        }
    }

    public void CopyTo(Picture target)
    {
        for (int plane = 0; plane < Format.PlaneCount; plane++)
        {
            CopyPlaneTo(target, plane);
        }
    }

    /// <summary>One unsigned sample of up to 16 bits, for code that need not be fast.</summary>
    public int Get(int plane, int x, int y) =>
        Format.BitDepth > 8 ? this[plane].Row<ushort>(y)[x] : this[plane].Row<byte>(y)[x];

    public void Set(int plane, int x, int y, int value)
    {
        if (Format.BitDepth > 8)
        {
            this[plane].Row<ushort>(y)[x] = (ushort)value;
        }
        else
        {
            this[plane].Row<byte>(y)[x] = (byte)value;
        }
    }

    [InlineArray(4)]
    private struct Planes
    {
        private Plane _first;
    }
}
