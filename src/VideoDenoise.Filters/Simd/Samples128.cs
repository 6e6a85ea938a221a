namespace VideoDenoise.Filters.Simd;

/// <summary>Moves runs of samples between a picture (bytes, words or floats) and a kernel's rows of floats.</summary>
internal static unsafe class Samples128
{
    private static int Floats => Vector128<float>.Count;

    /// <summary>Reads from (x, y) on. It fills <paramref name="target"/> up to a whole vector of words.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Load(in Picture picture, int plane, int x, int y, int count, float* target)
    {
        if (picture.Format.BitDepth > 8)
        {
            Load(picture[plane].Pointer<ushort>(y) + x, count, target);
        }
        else
        {
            Load(picture[plane].Pointer<byte>(y) + x, count, target);
        }
    }

    /// <summary>Rounds half up, and writes exactly <paramref name="count"/> samples, which must be in range.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Store(float* source, int count, in Picture picture, int plane, int x, int y)
    {
        if (picture.Format.BitDepth > 8)
        {
            Store(source, count, picture[plane].Pointer<ushort>(y) + x);
        }
        else
        {
            Store(source, count, picture[plane].Pointer<byte>(y) + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Load<T>(T* source, int count, float* target) where T : unmanaged
    {
        // Reading past the row's end is safe: see Picture.Slack.
        for (nint i = 0; i < count; i += 2 * Floats)
        {
            if (typeof(T) == typeof(float))
            {
                Vector128.Load((float*)source + i).Store(target + i);
                Vector128.Load((float*)source + i + Floats).Store(target + i + Floats);
            }
            else
            {
                Vector128<ushort> words = LoadWords(source + i);
                Lower(words).Store(target + i);
                Upper(words).Store(target + i + Floats);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Store<TSource, T>(TSource* source, int count, T* target)
        where TSource : unmanaged where T : unmanaged
    {
        nint last = count - Vector128<T>.Count;
        if (last < 0)
        {
            Vector128<T> all = Narrow<TSource, T>(source);
            Unsafe.CopyBlockUnaligned(target, &all, (uint)(count * sizeof(T)));
            return;
        }

        for (nint i = 0; i < last; i += Vector128<T>.Count)
        {
            Narrow<TSource, T>(source + i).Store(target + i);
        }

        Narrow<TSource, T>(source + last).Store(target + last);
    }

    /// <summary>A vector of words, from bytes or words.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<ushort> LoadWords<T>(T* source) where T : unmanaged =>
        sizeof(T) == 1 ? Widening128.Load((byte*)source) : Vector128.Load((ushort*)source);

    /// <summary>A vector of floats, from words.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> LoadFloats(ushort* source) => Vector128.ConvertToSingle(Widening128.Load(source));

    /// <summary>Rounds half up.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<ushort> Round(Vector128<float> lower, Vector128<float> upper) => Pack.Words(
        Vector128.ConvertToInt32Native(lower + Vector128.Create(0.5f)),
        Vector128.ConvertToInt32Native(upper + Vector128.Create(0.5f)));

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Lower(Vector128<ushort> words) =>
        Vector128.ConvertToSingle(Vector128.WidenLower(words).AsInt32());

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Upper(Vector128<ushort> words) =>
        Vector128.ConvertToSingle(Vector128.WidenUpper(words).AsInt32());

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Narrow<TSource, T>(TSource* source) where TSource : unmanaged where T : unmanaged =>
        typeof(T) == typeof(TSource) ? Vector128.Load((T*)source)
        : typeof(T) == typeof(ushort) ? ToWords(source).As<ushort, T>()
        : Pack.Bytes(ToWords(source).AsInt16(), ToWords(source + 2 * Floats).AsInt16()).As<byte, T>();

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> ToWords<TSource>(TSource* source) where TSource : unmanaged =>
        typeof(TSource) == typeof(ushort)
            ? Vector128.Load((ushort*)source)
            : Round(Vector128.Load((float*)source), Vector128.Load((float*)source + Floats));
}
