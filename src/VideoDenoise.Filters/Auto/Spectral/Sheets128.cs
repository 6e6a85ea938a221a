using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Spectral;

internal sealed unsafe class Sheets128 : ISheets
{
    private const int Cell = Sheet.Cell;

    private static int Lanes => Vector128<float>.Count;

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Load(byte* samples, bool isFloat) =>
        isFloat ? Vector128.Load((float*)samples) : Samples128.LoadFloats((ushort*)samples);

    [MethodImpl(Jit.Hot)]
    public void Read(Sheet sheet, int y, float* row)
    {
        (bool isFloat, float least, float step) = sheet.Code;
        for (int x = 0; x < sheet.Width; x += Lanes)
        {
            Mad(Load(sheet.At(x, y), isFloat), Vector128.Create(step), Vector128.Create(least)).Store(row + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Write(float* row, Sheet sheet, int y)
    {
        (bool isFloat, float least, float step) = sheet.Code;
        for (int x = 0; x < sheet.Width; x += Lanes)
        {
            Vector128<float> stored = (Vector128.Load(row + x) - Vector128.Create(least)) * (1 / step);
            Store(stored & Before(sheet.Width - x), sheet.At(x, y), isFloat);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Merge(Window window, in Tile tile, int frame)
    {
        BoxKind kind = window.Kind;
        Sheet pilot = window.Pilots[frame], target = window.Targets[frame];
        ReadOnlySurface noise = window.Noise[frame];
        bool isFloat = target.Code.IsFloat;
        float taper = Numbers.Square(window.Time.TaperOf(frame));
        Vector128<float> share = Vector128.Create(kind.PilotShare * taper), one = Vector128<float>.One;
        Vector128<float> doubt = Vector128.Create(kind.Doubt * kind.Doubt / taper);
        Vector128<float> usual = Vector128.Create(kind.UsualMisfit), least = Vector128.Create(ISheets.LeastTrust);
        nint down = target.Stride * target.Code.Bytes, stride = tile.Stride;
        for (int y = tile.Top; y < tile.Bottom; y += Cell)
        {
            int rows = Math.Min(Cell, tile.Bottom - y);
            for (int x = tile.Left; x < tile.Right; x += Lanes)
            {
                float* sums = tile.Sums(frame, x, y), trusts = target.TrustAt(x, y);
                byte* guesses = pilot.At(x, y), results = target.At(x, y);
                Vector128<float> weight = default, squares = default, gaps = default, inside = Before(tile.Right - x);
                for (nint i = 0; i < rows; i++)
                {
                    Prefetch(sums + 2 * i * stride);
                    Prefetch(sums + 2 * i * stride + stride);
                    Vector128<float> own = Vector128.Load(sums + 2 * i * stride + stride);
                    weight += own;
                    squares = AddSquare(own, squares);
                    gaps = AddSquare(
                        Vector128.Load(sums + 2 * i * stride) - own * Load(guesses + i * down, isFloat), gaps);
                }

                weight = SumFours(weight & inside) * (1f / (Cell * Cell));
                Vector128<float> level = Spread(noise[y >> 3] + (x >> 3), shift: 3);
                Vector128<float> misfit = SumFours(gaps & inside) / Mad(SumFours(squares & inside), level, least * least);
                misfit = Vector128.ClampNative(misfit - usual, default, Vector128.Create(ISheets.MostMisfit));
                misfit = Mad(misfit * misfit, Vector128.Create(WindowRule.Alarm), misfit);
                Vector128<float> belief = one / Mad(misfit * misfit, weight * doubt, one);
                Vector128<float> prior = Mad(Spread(pilot.TrustAt(x, y), shift: 2), share, least);
                Vector128<float> before = Spread(trusts, shift: 2), known = before + prior;
                for (nint i = 0; i < rows; i++, sums += 2 * stride, guesses += down, results += down)
                {
                    Vector128<float> sum = Mad(Vector128.Load(sums), belief,
                        Mad(Load(guesses, isFloat), prior, Load(results, isFloat) * before));
                    Store(sum / Mad(Vector128.Load(sums + stride), belief, known) & inside, results, isFloat);
                }

                Vector128<float> after = Vector128.ShuffleNative(
                    Mad(weight, belief, known), (Vector128<int>.Indices * Cell) & Vector128.Create(Lanes - 1));
                Unsafe.CopyBlockUnaligned(trusts, &after, (uint)Vector128<byte>.Count / Cell);
            }
        }
    }

    /// <summary>Each lane's neighbour in its pair.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Swap(Vector128<float> pairs) =>
        Vector128.ShuffleNative(pairs, Vector128<int>.Indices ^ Vector128<int>.One);

    [MethodImpl(Jit.Inline)]
    private static void Store(Vector128<float> values, byte* samples, bool isFloat)
    {
        if (isFloat)
        {
            values.Store((float*)samples);
        }
        else
        {
            Vector128<ushort> words = Samples128.Round(Positive(values), default);
            Unsafe.CopyBlockUnaligned(samples, &words, (uint)Vector128<byte>.Count / 2);
        }
    }

    /// <summary>A mask of the first lanes.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Before(int lane) =>
        Vector128.LessThan(Vector128<int>.Indices, Vector128.Create(lane)).AsSingle();

    /// <summary>Gives each lane the value of its cell.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Spread(float* cells, int shift) =>
        Vector128.ShuffleNative(Vector128.Load(cells), Vector128<int>.Indices >> shift);

    /// <summary>Gives each lane the sum of its four.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> SumFours(Vector128<float> values)
    {
        values += Swap(values);
        return values + Vector128.ShuffleNative(values, Vector128<int>.Indices ^ Vector128.Create(2));
    }
}
