namespace VideoDenoise.Filters.Simd;

/// <summary>How kernels are compiled.</summary>
internal static class Jit
{
    /// <summary>
    /// A loop that is optimised from the first frame on, with registers and an inlining budget of its own.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A piece of such a loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
