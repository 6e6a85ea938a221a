namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// A view of a plane of floats, with room on every side so that kernels need no edge cases. It owns nothing.
/// </summary>
internal readonly unsafe struct Surface(float* origin, int width, int height, nint stride)
{
    /// <summary>How far outside the plane a kernel may read.</summary>
    public const int Border = 24;

    /// <summary>How much of the border is kept up, unless a pass asks for more.</summary>
    public const int Near = 8;

    public int Width => width;

    public int Height => height;

    /// <summary>In floats.</summary>
    public nint Stride => stride;

    public float* this[int y] => origin + y * stride;

    public ref float this[int x, int y] => ref origin[y * stride + x];

    /// <summary>
    /// Mirrors some finished rows into the border, sideways and, where they are near an end, past it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Mirror(int first, int end, int reach = Near)
    {
        for (int y = first; y < end; y++)
        {
            float* left = this[y], right = left + width - 1;
            nint i = 1;
            for (; i + 7 <= reach && width > reach; i += 8)
            {
                Reverse(left + i).Store(left - i - 7);
                Reverse(right - i - 7).Store(right + i);
            }

            // In a plane narrower than the reach, this goes on to mirror what it has just written.
            for (; i <= reach; i++)
            {
                (left[-i], right[i]) = width > 1 ? (left[i], right[-i]) : (*left, *left);
            }
        }

        for (int i = 1; i <= reach && (first <= reach || end >= height - reach); i++)
        {
            MirrorRow(-i, first, end, reach);
            MirrorRow(height - 1 + i, first, end, reach);
        }
    }

    /// <summary>Brings the border up to date after one sample has changed.</summary>
    public void MirrorSample(int x, int y)
    {
        if (Math.Min(Math.Min(x, width - 1 - x), Math.Min(y, height - 1 - y)) <= Near)
        {
            Mirror(y, y + 1);
        }
    }

    public void SetRow(int y, float* values) => new Span<float>(values, width).CopyTo(new(this[y], width));

    public void Fill(float value)
    {
        for (int y = 0; y < height; y++)
        {
            new Span<float>(this[y], width).Fill(value);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Reverse(float* values) =>
        Vector256.Shuffle(Vector256.Load(values), Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0));

    private void MirrorRow(int y, int first, int end, int reach)
    {
        int source = Plane.Mirror(y, height);
        if (source >= first && source < end)
        {
            new Span<float>(this[source] - reach, width + 2 * reach).CopyTo(new(this[y] - reach, width + 2 * reach));
        }
    }
}
