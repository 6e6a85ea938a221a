namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// A worker's own rectangle of a window's frames, in which it adds up every box that touches it. Each row of sums is
/// followed by one of weights, and has room for a box on both sides.
/// </summary>
internal readonly unsafe struct Tile(int left, int top, int right, int bottom, float* memory)
{
    private const int Room = BoxBasis.Pitch;

    public int Left => left;

    public int Top => top;

    public int Right => right;

    public int Bottom => bottom;

    public nint Stride { get; } = StrideFor(right - left);

    public static long FloatsFor(int width, int height, int frames) => (2L * StrideFor(width) * height + Room) * frames + Room;

    [MethodImpl(Jit.Inline)]
    public float* Sums(int frame, int x, int y) =>
        memory + 2 * Stride * (frame * (bottom - top) + y - top) + (frame + 1) * Room + x - left;

    [MethodImpl(Jit.Inline)]
    public bool Touches(BoxBasis basis, Place place)
    {
        int x = basis.Locate(place.X).First, y = basis.Locate(place.Y).First;
        return x < right && x + basis.Side > left && y < bottom && y + basis.Side > top;
    }

    public void Clear(int frames) =>
        new Span<float>(memory, (int)FloatsFor(right - left, bottom - top, frames)).Clear();

    // Neighbouring rows share the room between them.
    private static int StrideFor(int width) => (((width + Room - 1) / Room + 1) | 1) * Room;
}
