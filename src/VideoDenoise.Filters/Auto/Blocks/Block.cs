using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>
/// The grid of overlapping DCT blocks. Block (i, j) has its centre at pixel (4i, 4j), so four blocks cover each pixel.
/// Coefficient 8v + u has frequency u across and v down.
/// </summary>
internal static class Block
{
    public const int Size = 8;
    public const int Step = 4;
    public const int Area = Size * Size;

    /// <summary>The orthonormal DCT: frequency k at sample n is <c>Basis[8k + n]</c>.</summary>
    public static readonly float[] Basis = Table(Area,
        i => Math.Cos(Math.PI * (i / Size) * (i % Size + 0.5) / Size) * Math.Sqrt(i < Size ? 0.125 : 0.25));

    /// <summary>A sample's weight across a block. Two that overlap sum to one.</summary>
    public static readonly float[] Taper = Table(Size, n => Sine(n) / (Sine(n) + Sine((n + Step) % Size)));

    /// <summary>The square of what the fast transform leaves each coefficient multiplied by.</summary>
    public static readonly float[] FastPower = Table(Area, k => Area * FastPowerOf(k % Size) * FastPowerOf(k / Size));

    /// <summary>How many blocks cover a length.</summary>
    public static int Count(int length) => (length + Step - 1) / Step + 1;

    /// <summary>For each channel, one value a block.</summary>
    public static Surface[] NewMaps(Workspace space) =>
        space.Each(channel => space.NewSurface(Count(space.Width(channel)), Count(space.Height(channel))));

    /// <summary>
    /// Blocks overlap, so the noise in their sums is smooth. This is its power at coefficient k, over that of one sum.
    /// </summary>
    public static float PowerInSums(int k) =>
        (float)((1 + Math.Cos(Math.PI * (k % Size) / Size)) * (1 + Math.Cos(Math.PI * (k / Size) / Size)));

    private static double Sine(int n) => Math.Sin(Math.PI * (n + 0.5) / Size);

    private static double FastPowerOf(int k) => k == 0 ? 1 : 1 + Math.Cos(Math.PI * k / Size);

    private static float[] Table(int length, Func<int, double> entry)
    {
        var table = new float[length];
        for (int i = 0; i < length; i++)
        {
            table[i] = (float)entry(i);
        }

        return table;
    }
}
