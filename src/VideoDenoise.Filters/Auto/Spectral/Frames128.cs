using System.Runtime.Intrinsics.X86;
using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using static VideoDenoise.Filters.Auto.Spectral.BoxBasis;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Takes one frame of a box to its spectrum and back, with rows in vectors. As a product of matrices this needs no
/// shuffles, takes the taper and the phase with it, and costs less for each row of the spectrum that is left out.
/// </summary>
internal static unsafe class Frames128
{
    private static int Lanes => Vector128<float>.Count;

    /// <summary>Fills the first <paramref name="rows"/> of the spectrum, up to a multiple of four.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Forward(BoxBasis basis, Sheet sheet, Place place, int rows, float* spectrum, float* work)
    {
        (int left, int phaseX) = basis.Locate(place.X);
        (int top, int phaseY) = basis.Locate(place.Y);
        int side = basis.Side;
        if (left < 0 || left + side > sheet.Width || top < 0 || top + side > sheet.Height)
        {
            LoadMirrored(sheet, left, top, side, work);
        }
        else
        {
            Load(sheet, left, top, side, work);
        }

        Multiply(basis.Matrix(phaseY), work, work + Area, rows, side);
        Multiply(work + Area, basis.Transposed(phaseX), spectrum, rows, side);
    }

    /// <summary>
    /// Adds the picture of a spectrum's first <paramref name="rows"/> to the tile, and the tapers to its weights. The
    /// spectrum has been under the <paramref name="taper"/> of time once.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(
        BoxBasis basis, float* spectrum, int rows, float trust, float taper, Place place, in Tile tile, int frame,
        float* work)
    {
        (int left, int phaseX) = basis.Locate(place.X);
        (int top, int phaseY) = basis.Locate(place.Y);
        int side = basis.Side, first = Math.Max(tile.Top - top, 0), end = Math.Min(side, tile.Bottom - top);
        Multiply(spectrum, basis.Matrix(phaseX), work + Area, rows, side);
        Multiply(basis.Transposed(phaseY), work + Area, work, end, rows);
        float* across = basis.Weights(phaseX), down = basis.Weights(phaseY);
        nint stride = tile.Stride;
        Vector128<float> scale = Vector128.Create(trust * taper);
        for (int x = 0; x < side; x += Lanes)
        {
            Vector128<float> weights = Vector128.Load(across + x) * scale * taper;
            float* sums = tile.Sums(frame, left + x, top + first);
            for (nint y = first; y < end; y++, sums += 2 * stride)
            {
                Foresee(sums + 2 * Pitch);
                Foresee(sums + stride + 2 * Pitch);
                Mad(Vector128.Load(work + y * Pitch + x), scale, Vector128.Load(sums)).Store(sums);
                Mad(weights, Vector128.Create(down[y]), Vector128.Load(sums + stride)).Store(sums + stride);
            }
        }
    }

    // The rows of all a box's frames are too many for the processor to follow by itself, or for its first cache.
    [MethodImpl(Jit.Inline)]
    private static void Foresee(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Load(Sheet sheet, int left, int top, int side, float* pixels)
    {
        bool isFloat = sheet.Code.IsFloat;
        nint bytes = sheet.Code.Bytes, stride = sheet.Stride * bytes;
        for (int x = 0; x < side; x += Lanes)
        {
            byte* row = sheet.At(left + x, top);
            for (float* target = pixels + x, end = target + side * Pitch; target < end; target += Pitch, row += stride)
            {
                Foresee(row + 96);
                Sheets128.Load(row, isFloat).Store(target);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void LoadMirrored(Sheet sheet, int left, int top, int side, float* pixels)
    {
        int first = Numbers.Clamp(left, 0, Math.Max(sheet.Width - side, 0));
        bool isFloat = sheet.Code.IsFloat, isWhole = first == left && sheet.Width >= side;
        float* inside = isWhole ? pixels : pixels + Area;
        for (int y = 0; y < side; y++)
        {
            int source = Plane.Mirror(top + y, sheet.Height);
            for (int x = 0; x < side; x += Lanes)
            {
                Sheets128.Load(sheet.At(first + x, source), isFloat).Store(inside + y * Pitch + x);
            }
        }

        for (int x = 0; x < side && !isWhole; x++)
        {
            float* source = inside + Plane.Mirror(left + x, sheet.Width) - first;
            for (nint i = 0; i < side * Pitch; i += Pitch)
            {
                pixels[i + x] = source[i];
            }
        }
    }

    /// <summary>
    /// The product of an even number of columns of a and rows of b, four rows at a time. Eight sums keep the
    /// multipliers busy: two for each row, side by side, or for alternate terms where one vector holds the whole row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Multiply(float* a, float* b, float* product, nint rows, nint inner)
    {
        int terms = Vector128<float>.Count == Pitch ? 2 : 1;
        for (nint x = 0; x < Pitch; x += 2 * Lanes)
        {
            for (nint at = 0; at < rows * Pitch; at += 4 * Pitch)
            {
                float* column = a + at, end = column + inner, row = b + x;
                Vector128<float> p0 = default, p1 = default, p2 = default, p3 = default;
                Vector128<float> q0 = default, q1 = default, q2 = default, q3 = default;
                do
                {
                    Vector128<float> p = Vector128.Load(row), q = Vector128.Load(row + Lanes);
                    AddTerms(column, p, q, ref p0, ref q0);
                    AddTerms(column + Pitch, p, q, ref p1, ref q1);
                    AddTerms(column + 2 * Pitch, p, q, ref p2, ref q2);
                    AddTerms(column + 3 * Pitch, p, q, ref p3, ref q3);
                    column += terms;
                    row += terms * Pitch;
                }
                while (column < end);

                float* target = product + at + x;
                StoreSums(p0, q0, target);
                StoreSums(p1, q1, target + Pitch);
                StoreSums(p2, q2, target + 2 * Pitch);
                StoreSums(p3, q3, target + 3 * Pitch);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddTerms(
        float* factors, Vector128<float> p, Vector128<float> q, ref Vector128<float> pSum, ref Vector128<float> qSum)
    {
        Vector128<float> factor = Vector128.Create(factors[0]);
        pSum = Mad(p, factor, pSum);
        qSum = Mad(q, Vector128<float>.Count == Pitch ? Vector128.Create(factors[1]) : factor, qSum);
    }

    [MethodImpl(Jit.Inline)]
    private static void StoreSums(Vector128<float> p, Vector128<float> q, float* target)
    {
        if (Vector128<float>.Count == Pitch)
        {
            (p + q).Store(target);
        }
        else
        {
            p.Store(target);
            q.Store(target + Lanes);
        }
    }
}
