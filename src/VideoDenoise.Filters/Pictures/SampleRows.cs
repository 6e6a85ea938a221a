using System.Numerics;

namespace VideoDenoise.Filters.Pictures;

/// <summary>
/// Reads and writes a row of any sample type as floats, in the samples' own units. A float holds integers exactly only
/// up to 2^24.
/// </summary>
internal static unsafe class SampleRows
{
    private static int Lanes => Vector<float>.Count;

    /// <summary>How many rows of a light pass are worth a stripe of their own.</summary>
    public static int PerStripe(int width) => 1 + (1 << 15) / width;

    /// <summary>Fills the start of <paramref name="values"/> with row <paramref name="y"/>.</summary>
    public static void Read(in Picture picture, int plane, int y, Span<float> values) =>
        Read(picture, plane, 0, y, values[..picture[plane].Width]);

    /// <summary>Fills all of <paramref name="values"/> from a row, starting at column <paramref name="x"/>.</summary>
    public static void Read(in Picture picture, int plane, int x, int y, Span<float> values)
    {
        Plane source = picture[plane];
        Range part = x..(x + values.Length);
        switch (picture.Format.SampleType, picture.Format.BytesPerSample)
        {
            case (SampleType.Unsigned, 1): Read(source.Row<byte>(y)[part], values); break;
            case (SampleType.Unsigned, 2): Read(source.Row<ushort>(y)[part], values); break;
            case (SampleType.Unsigned, _): Read(source.Row<uint>(y)[part], values); break;
            case (SampleType.Signed, 1): Read(source.Row<sbyte>(y)[part], values); break;
            case (SampleType.Signed, 2): Read(source.Row<short>(y)[part], values); break;
            case (SampleType.Signed, _): Read(source.Row<int>(y)[part], values); break;
            default: source.Row<float>(y)[part].CopyTo(values); break;
        }
    }

    /// <summary>
    /// Fills row <paramref name="y"/> from the start of <paramref name="values"/>. Floats are stored as they are. For
    /// integers a value is clamped to the format's range and rounded, halves to even; NaN becomes 0.
    /// </summary>
    public static void Write(ReadOnlySpan<float> values, in Picture picture, int plane, int y)
    {
        Plane target = picture[plane];
        FrameFormat format = picture.Format;
        values = values[..target.Width];
        switch (format.SampleType, format.BytesPerSample)
        {
            case (SampleType.Unsigned, 1): Write(values, target.Row<byte>(y), format); break;
            case (SampleType.Unsigned, 2): Write(values, target.Row<ushort>(y), format); break;
            case (SampleType.Unsigned, _): Write(values, target.Row<uint>(y), format); break;
            case (SampleType.Signed, 1): Write(values, target.Row<sbyte>(y), format); break;
            case (SampleType.Signed, 2): Write(values, target.Row<short>(y), format); break;
            case (SampleType.Signed, _): Write(values, target.Row<int>(y), format); break;
            default: values.CopyTo(target.Row<float>(y)); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read<T>(Span<T> samples, Span<float> values) where T : unmanaged, INumber<T>
    {
        int x = 0;
        fixed (T* source = samples)
        {
            // A load takes more samples than are used, and may pass the row's end: see Picture.Slack.
            for (; x <= values.Length - Lanes; x += Lanes)
            {
                FirstLanes(Vector.Load(source + x)).StoreUnsafe(ref values[x]);
            }
        }

        for (; x < values.Length; x++)
        {
            values[x] = float.CreateTruncating(samples[x]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write<T>(ReadOnlySpan<float> values, Span<T> samples, FrameFormat format)
        where T : unmanaged, INumber<T>
    {
        float least = (float)format.Range.Least, greatest = (float)format.Range.Greatest;
        int x = 0;
        fixed (T* target = samples)
        {
            for (; x <= values.Length - Lanes; x += Lanes)
            {
                Vector<float> clamped = Vector.Clamp(Vector.LoadUnsafe(in values[x]), new(least), new(greatest));
                Vector<T> narrow = ToFirstLanes<T>(Vector.Round(clamped));
                Unsafe.CopyBlockUnaligned(target + x, &narrow, (uint)(Lanes * sizeof(T)));
            }
        }

        for (; x < values.Length; x++)
        {
            samples[x] = T.CreateSaturating(MathF.Round(Math.Clamp(values[x], least, greatest)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> FirstLanes<T>(Vector<T> samples)
    {
        if (typeof(T) == typeof(uint))
        {
            return Vector.ConvertToSingle(samples.As<T, uint>());
        }

        return Vector.ConvertToSingle(
            typeof(T) == typeof(byte) ? Vector.WidenLower(Vector.WidenLower(samples.As<T, byte>())).As<uint, int>()
            : typeof(T) == typeof(sbyte) ? Vector.WidenLower(Vector.WidenLower(samples.As<T, sbyte>()))
            : typeof(T) == typeof(ushort) ? Vector.WidenLower(samples.As<T, ushort>()).As<uint, int>()
            : typeof(T) == typeof(short) ? Vector.WidenLower(samples.As<T, short>())
            : samples.As<T, int>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> ToFirstLanes<T>(Vector<float> whole) where T : unmanaged
    {
        if (typeof(T) == typeof(uint))
        {
            return Vector.ConvertToUInt32(whole).As<uint, T>();
        }

        Vector<int> ints = Vector.ConvertToInt32(whole);
        Vector<short> shorts = Vector.Narrow(ints, ints);
        return sizeof(T) == 4 ? ints.As<int, T>()
            : sizeof(T) == 2 ? shorts.As<short, T>()
            : Vector.Narrow(shorts, shorts).As<sbyte, T>();
    }
}
