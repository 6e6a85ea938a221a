namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>A square of samples, and its DCT. Coefficient 8v + u has frequency u across and v down.</summary>
internal static class Block
{
    public const int Size = 8;
    public const int Area = Size * Size;

    /// <summary>The orthonormal DCT: frequency k at sample n is <c>Basis[8k + n]</c>.</summary>
    public static readonly float[] Basis = [.. Enumerable.Range(0, Area).Select(
        i => (float)(Math.Cos(Math.PI * (i / Size) * (i % Size + 0.5) / Size) * Math.Sqrt(i < Size ? 0.125 : 0.25)))];

    /// <summary>The square of what the fast transform leaves frequency k multiplied by.</summary>
    public static float FastScale(int k) => Size * (k == 0 ? 1 : 1 + MathF.Cos(MathF.PI * k / Size));
}
