using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// One channel of a frame in the window, in a <see cref="SampleCode"/>. Its rows have room for whole vectors.
/// </summary>
internal sealed unsafe class Sheet
{
    /// <summary>The side of the squares that each have one value of trust.</summary>
    public const int Cell = 4;

    private readonly byte* _samples;
    private readonly float* _trust;

    /// <summary>Only an estimate has trust.</summary>
    public Sheet(int width, int height, SampleCode code, bool isEstimate, Arena memory)
    {
        (Width, Height, Code, Stride) = (width, height, code, StrideFor(width));
        _samples = (byte*)memory.Take(Stride * height * code.Bytes / sizeof(float) + BoxBasis.Pitch);
        _trust = isEstimate ? memory.Take(Cells(width, height) + BoxBasis.Pitch) : null;
    }

    public int Width { get; }

    public int Height { get; }

    public SampleCode Code { get; }

    /// <summary>In samples.</summary>
    public nint Stride { get; }

    /// <summary>As it is stored.</summary>
    public float this[int x, int y]
    {
        [MethodImpl(Jit.Inline)]
        get => Code.IsFloat ? *(float*)At(x, y) : *(ushort*)At(x, y);
        set
        {
            if (Code.IsFloat)
            {
                *(float*)At(x, y) = value;
            }
            else
            {
                *(ushort*)At(x, y) = (ushort)Math.Clamp(value + 0.5f, 0, ushort.MaxValue);
            }
        }
    }

    public static long BytesFor(int width, int height, SampleCode code, bool isEstimate) =>
        (long)StrideFor(width) * height * code.Bytes + (isEstimate ? Cells(width, height) * (long)sizeof(float) : 0);

    [MethodImpl(Jit.Inline)]
    public byte* At(int x, int y) => _samples + (y * Stride + x) * Code.Bytes;

    /// <summary>The weight of all that has been merged into a pixel's cell so far.</summary>
    [MethodImpl(Jit.Inline)]
    public float* TrustAt(int x, int y) => _trust + (y >> 2) * (Stride >> 2) + (x >> 2);

    public void SetTrust(float trust) => new Span<float>(_trust, Cells(Width, Height)).Fill(trust);

    // An odd number of cache lines keeps a column from falling into one cache set.
    private static int StrideFor(int width) => (((width + 31) / 32) | 1) * 32;

    private static int Cells(int width, int height) => StrideFor(width) / Cell * ((height + Cell - 1) / Cell);
}
