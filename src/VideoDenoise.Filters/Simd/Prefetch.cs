using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Simd;

/// <summary>
/// Pieces of rows are too short and too far apart for the processor to see the next one coming, so it is told.
/// </summary>
internal static unsafe class Prefetch
{
    private const int CacheLine = 64;

    /// <summary>
    /// Asks for the samples below those given. It is only a hint, so they may lie outside the picture.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void NextRow<T>(T* samples, int count, nint stride) where T : unmanaged
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        byte* first = (byte*)samples + stride;
        byte* end = first + count * sizeof(T);
        for (byte* line = (byte*)((nint)first & -CacheLine); line < end; line += CacheLine)
        {
            Sse.Prefetch1(line);
        }
    }
}
