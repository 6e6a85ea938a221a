namespace VideoDenoise.Filters.Simd;

/// <summary>Chooses among the three builds of a kernel.</summary>
internal static class VectorBits
{
    /// <summary>The widest vectors that this processor runs well.</summary>
    public static int Best { get; } =
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public static T Pick<T>(int bits, Func<T> narrow, Func<T> middle, Func<T> wide) =>
        bits switch { 512 => wide(), 256 => middle(), _ => narrow() };
}
