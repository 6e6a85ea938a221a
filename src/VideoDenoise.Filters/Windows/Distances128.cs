namespace VideoDenoise.Filters.Windows;

/// <summary>Fills a ring with samples and with the fixed-point distances between them.</summary>
internal static unsafe class Distances128
{
    private const int Pitch = RowRing.Pitch;

    private static int Words => Vector128<ushort>.Count;

    private static int Floats => Vector128<float>.Count;

    /// <summary>
    /// Loads row <paramref name="y"/>, and measures from it to itself and to the rows above, back to
    /// <paramref name="top"/>.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Advance(in Picture picture, in RowRing ring, int y, int top, int reach, in DistanceScale scale)
    {
        Load(picture, ring, y, scale);
        Measure(ring, y, top, reach, within: reach, scale);
    }

    [MethodImpl(Jit.Inline)]
    public static void Load(in Picture picture, in RowRing ring, int y, in DistanceScale scale)
    {
        Rows128.Load(picture, ring, y);
        if (scale.Channels == 3)
        {
            Rows128.ToFloats(ring, y, 3, scale.Gain);
        }
    }

    /// <summary>Fills those of a loaded row's lines whose pixels lie <paramref name="within"/> so many.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Measure(in RowRing ring, int y, int top, int reach, int within, in DistanceScale scale)
    {
        int halo = ring.Halo;
        for (int up = 0; up <= Math.Min(within, y - top); up++)
        {
            int left = up == 0 ? 1 : -within;
            int lines = within - left + 1;
            ushort* target = ring.Line(y, PairLines.Index(reach, left, up)) - halo;
            if (scale.Channels == 3)
            {
                float* own = ring.Floats(y) - halo, others = ring.Floats(y - up) - halo - left;
                MeasureColour(own, others, target, lines, ring.Columns, scale.Bias);
            }
            else
            {
                ushort* own = ring.Words(y) - halo, others = ring.Words(y - up) - halo - left;
                MeasureGrey(own, others, target, lines, ring.Columns, scale.Shift);
            }
        }
    }

    // Half of the roots go to the divider and half to the multipliers, so that both are busy.
    [MethodImpl(Jit.Hot)]
    private static void MeasureColour(float* own, float* others, ushort* target, nint lines, nint count, float bias)
    {
        Vector128<float> biases = Vector128.Create(bias), tiny = Vector128.Create(1e-12f);
        Vector128<float> two = Vector128.Create(2f), three = Vector128.Create(3f);
        for (float* end = own + count; own < end; own += Words, others += Words, target += Words)
        {
            Vector128<float> r0 = Vector128.Load(own), r1 = Vector128.Load(own + Floats);
            Vector128<float> g0 = Vector128.Load(own + Pitch), g1 = Vector128.Load(own + Pitch + Floats);
            Vector128<float> b0 = Vector128.Load(own + 2 * Pitch), b1 = Vector128.Load(own + 2 * Pitch + Floats);
            ushort* line = target;
            for (float* other = others, last = others - lines; other > last; other--, line += Pitch)
            {
                Vector128<float> root = Vector128.Sqrt(Squared(r0, g0, b0, other, tiny));
                Vector128<float> lower = Vector128.MultiplyAddEstimate(root, two, biases);
                Vector128<float> upper = Root.TwicePlus(Squared(r1, g1, b1, other + Floats, tiny), biases, three);
                Pack.Words(Vector128.ConvertToInt32Native(lower), Vector128.ConvertToInt32Native(upper)).Store(line);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void MeasureGrey(ushort* own, ushort* other, ushort* line, nint lines, nint count, int shift)
    {
        Vector128<ushort> gain = Vector128.Create((ushort)(1 << Math.Max(shift, 0)));
        int drop = Math.Max(-shift, 0);
        for (; lines > 0; lines--, other--, line += Pitch)
        {
            for (nint x = 0; x < count; x += Words)
            {
                Vector128<ushort> distance = Sorting128.Difference(Vector128.Load(own + x), Vector128.Load(other + x));
                ((distance * gain) >> drop).Store(line + x);
            }
        }
    }

    // It starts from a tiny number, because the root of zero would be estimated as zero times infinity.
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Squared(
        Vector128<float> r, Vector128<float> g, Vector128<float> b, float* other, Vector128<float> tiny)
    {
        r -= Vector128.Load(other);
        g -= Vector128.Load(other + Pitch);
        b -= Vector128.Load(other + 2 * Pitch);
        Vector128<float> sum = Vector128.MultiplyAddEstimate(r, r, tiny);
        sum = Vector128.MultiplyAddEstimate(g, g, sum);
        return Vector128.MultiplyAddEstimate(b, b, sum);
    }
}
