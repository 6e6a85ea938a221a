namespace VideoDenoise.Filters.Colour;

/// <summary>The conversion kernels. They work on runs of a row, held as floats on the stack.</summary>
internal sealed unsafe class YuvRows128 : IYuvRows
{
    private const int Run = 512;

    // From one channel's run to the next, with room for a vector's overshoot.
    private const int Pitch = Run + 64;

    public static YuvRows128 Instance { get; } = new();

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void ToRgb(Picture yuv, Picture rgb, int top, int bottom)
    {
        FrameFormat format = yuv.Format;
        YuvMatrix matrix = new(format);
        float* memory = stackalloc float[7 * Pitch];
        float* source = Align(memory), target = source + 3 * Pitch;
        for (int y = top; y < bottom; y++)
        {
            for (int x = 0; x < format.Width; x += Run)
            {
                int count = Math.Min(Run, format.Width - x);
                Load(yuv, x, y, count, source);
                ToRgb(matrix, source, format.ChromaShiftX, count, target);
                for (int plane = 0; plane < 3; plane++)
                {
                    Samples128.Store(target + plane * Pitch, count, rgb, plane, x, y);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void FromRgb(Picture rgb, Picture yuv, (Picture Yuv, Picture Rgb)? original, int top, int bottom)
    {
        FrameFormat format = yuv.Format;
        YuvMatrix matrix = new(format);
        float* memory = stackalloc float[13 * Pitch];
        float* source = Align(memory), oldRgb = source + 3 * Pitch, oldYuv = oldRgb + 3 * Pitch,
            target = oldYuv + 3 * Pitch;
        new Span<float>(oldRgb, 6 * Pitch).Fill(-1); // Without an original, every pixel counts as changed.
        for (int y = top; y < bottom; y += 1 << format.ChromaShiftY)
        {
            int rows = Math.Min(1 << format.ChromaShiftY, bottom - y);
            for (int x = 0; x < format.Width; x += Run)
            {
                int count = Math.Min(Run, format.Width - x);
                new Span<float>(target + Pitch, 2 * Pitch).Clear();
                for (int row = y; row < y + rows; row++)
                {
                    Load(rgb, x, row, count, source);
                    if (original.HasValue)
                    {
                        ref readonly (Picture Yuv, Picture Rgb) old =
                            ref Nullable.GetValueRefOrDefaultRef(ref original);
                        Load(old.Rgb, x, row, count, oldRgb);
                        Load(old.Yuv, x, row, count, oldYuv);
                    }

                    FromRgb(matrix, source, oldRgb, oldYuv, format.ChromaShiftX, count, target);
                    Samples128.Store(target, count, yuv, 0, x, row);
                }

                for (int plane = 1; plane < 3; plane++)
                {
                    int samples = AverageChroma(target + plane * Pitch, count, format.ChromaShiftX, rows);
                    Samples128.Store(target + plane * Pitch, samples, yuv, plane, x >> format.ChromaShiftX,
                        y >> format.ChromaShiftY);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Load(in Picture picture, int x, int y, int count, float* target)
    {
        int across = picture.Format.ChromaShiftX, down = picture.Format.ChromaShiftY;
        Load(picture, 0, x, y, count, target);
        Load(picture, 1, x >> across, y >> down, -(-count >> across), target + Pitch);
        Load(picture, 2, x >> across, y >> down, -(-count >> across), target + 2 * Pitch);
    }

    [MethodImpl(Jit.Inline)]
    private static void Load(in Picture picture, int plane, int x, int y, int count, float* target)
    {
        int size = picture.Format.BytesPerSample;
        Prefetch.NextRow(picture[plane].Pointer<byte>(y) + x * size, count * size, picture[plane].Stride);
        Samples128.Load(picture, plane, x, y, count, target);
    }

    [MethodImpl(Jit.Hot)]
    private static void ToRgb(in YuvMatrix matrix, float* yuv, int shift, int count, float* rgb)
    {
        Vector128<int> spread = Vector128<int>.Indices >> shift;
        Vector128<float> black = Vector128.Create(matrix.Black), neutral = Vector128.Create(matrix.Neutral),
            max = Vector128.Create(matrix.Max);
        Vector128<float> lumaGain = Vector128.Create(matrix.LumaGain), blueGain = Vector128.Create(matrix.BlueGain),
            redGain = Vector128.Create(matrix.RedGain);
        Vector128<float> blueInGreen = Vector128.Create(matrix.Kb / matrix.Kg),
            redInGreen = Vector128.Create(matrix.Kr / matrix.Kg);
        for (nint i = 0; i < count; i += Floats)
        {
            Vector128<float> luma = (Vector128.Load(yuv + i) - black) * lumaGain;
            Vector128<float> blue =
                (Vector128.ShuffleNative(Vector128.Load(yuv + Pitch + (i >> shift)), spread) - neutral) * blueGain;
            Vector128<float> red =
                (Vector128.ShuffleNative(Vector128.Load(yuv + 2 * Pitch + (i >> shift)), spread) - neutral) * redGain;
            Vector128.ClampNative(luma + red, default, max).Store(rgb + i);
            Vector128.ClampNative(luma - red * redInGreen - blue * blueInGreen, default, max).Store(rgb + Pitch + i);
            Vector128.ClampNative(luma + blue, default, max).Store(rgb + 2 * Pitch + i);
        }
    }

    // Sets each pixel's Y, and adds its U and V to those of the rows before.
    [MethodImpl(Jit.Hot)]
    private static void FromRgb(
        in YuvMatrix matrix, float* rgb, float* oldRgb, float* oldYuv, int shift, int count, float* yuv)
    {
        Vector128<int> spread = Vector128<int>.Indices >> shift;
        Vector128<float> black = Vector128.Create(matrix.Black), neutral = Vector128.Create(matrix.Neutral),
            max = Vector128.Create(matrix.Max);
        Vector128<float> kr = Vector128.Create(matrix.Kr), kg = Vector128.Create(matrix.Kg),
            kb = Vector128.Create(matrix.Kb);
        Vector128<float> toY = Vector128.Create(1 / matrix.LumaGain), toU = Vector128.Create(1 / matrix.BlueGain),
            toV = Vector128.Create(1 / matrix.RedGain);
        for (nint i = 0; i < count; i += Floats)
        {
            Vector128<float> r = Vector128.Load(rgb + i), g = Vector128.Load(rgb + Pitch + i),
                b = Vector128.Load(rgb + 2 * Pitch + i);
            Vector128<float> same = Vector128.Equals(r, Vector128.Load(oldRgb + i))
                & Vector128.Equals(g, Vector128.Load(oldRgb + Pitch + i))
                & Vector128.Equals(b, Vector128.Load(oldRgb + 2 * Pitch + i));
            Vector128<float> luma = r * kr + g * kg + b * kb;
            Vector128<float> u = Vector128.MinNative((b - luma) * toU + neutral, max),
                v = Vector128.MinNative((r - luma) * toV + neutral, max);
            u = Vector128.ConditionalSelect(
                same, Vector128.ShuffleNative(Vector128.Load(oldYuv + Pitch + (i >> shift)), spread), u);
            v = Vector128.ConditionalSelect(
                same, Vector128.ShuffleNative(Vector128.Load(oldYuv + 2 * Pitch + (i >> shift)), spread), v);
            Vector128.ConditionalSelect(same, Vector128.Load(oldYuv + i), luma * toY + black).Store(yuv + i);
            (Vector128.Load(yuv + Pitch + i) + u).Store(yuv + Pitch + i);
            (Vector128.Load(yuv + 2 * Pitch + i) + v).Store(yuv + 2 * Pitch + i);
        }
    }

    // Turns the columns' sums into chroma samples, in place, and returns their number.
    [MethodImpl(Jit.Hot)]
    private static int AverageChroma(float* sums, int count, int shift, int rows)
    {
        for (int halving = 0; halving < shift; halving++)
        {
            sums[count] = sums[count - 1];
            count = (count + 1) / 2;
            for (nint i = 0; i < count; i += Floats)
            {
                Vector128<ulong> a = Vector128.Load(sums + 2 * i).AsUInt64(),
                    b = Vector128.Load(sums + 2 * i + Floats).AsUInt64();
                (Vector128.Narrow(a, b).AsSingle() + Vector128.Narrow(a >> 32, b >> 32).AsSingle()).Store(sums + i);
            }
        }

        Vector128<float> share = Vector128.Create(1f / (rows << shift));
        for (nint i = 0; i < count; i += Floats)
        {
            (Vector128.Load(sums + i) * share).Store(sums + i);
        }

        return count;
    }

    private static float* Align(float* memory) => (float*)(((nint)memory + 63) & -64);
}
