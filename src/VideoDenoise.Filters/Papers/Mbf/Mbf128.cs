using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Mbf;

/// <summary>
/// The kernel of <c>mbf</c>. Each lane is one window. Sweeping its pixels until no cost falls finds the same costs as
/// Dijkstra's algorithm, with no branch that differs between lanes.
/// </summary>
internal sealed unsafe class Mbf128(FrameFormat format, MbfSettings settings) : ITileKernel
{
    private const int Pitch = RowRing.Pitch;

    // Costs lie in a square grid of vectors, with a border that no path can afford.
    private const int Grid = 2 * MbfFilter.MaxRadius + 3;

    // The lines of distances to the neighbours that come before a pixel.
    private const int Left = 0, UpRight = Pitch, Up = 2 * Pitch, UpLeft = 3 * Pitch;

    private readonly DistanceScale _scale = DistanceScale.ForSums(format, settings.Radius);

    // Most paths lead outward, so a sweep does too.
    private readonly (int X, int Y)[] _sweep = [.. Pixels.NearestFirst(settings.Radius)];

    private static int Words => Vector128<ushort>.Count;

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        int radius = settings.Radius;
        int side = 2 * radius + 1;
        int count = _sweep.Length;
        int spareLines = 4 + Grid * Grid * Words / Pitch;
        RowRing ring = new(scratch, tile, halo: radius, rows: side, lines: (side, PairLines.Count(1)), spareLines);
        ushort* result = ring.Spare;
        Vector128<ushort>* grid = (Vector128<ushort>*)(result + 3 * Pitch);
        Vector128<ushort>* centre = grid + Grid * Grid / 2;
        new Span<Vector128<ushort>>(grid, Grid * Grid).Fill(Vector128<ushort>.AllBitsSet);
        *centre = default;
        Node* nodes = stackalloc Node[count];
        float steepness = (float)(-Math.Log2(Math.E) / Math.Pow(settings.H * _scale.PerSample, 2));
        for (int y = -2 * radius; y < tile.Height; y++)
        {
            Distances128.Advance(input, ring, y + radius, -radius, 1, _scale);
            if (_scale.Channels == 1)
            {
                Rows128.ToFloats(ring, y + radius, 1, _scale.Gain);
            }

            if (y < 0)
            {
                continue;
            }

            for (int i = 0; i < count; i++)
            {
                (int dx, int dy) = _sweep[i];
                nodes[i] = new()
                {
                    Cost = centre + dy * Grid + dx,
                    Steps = ring.Line(y + dy, 0) + dx,
                    StepsBelow = ring.Line(y + dy + 1, 0) + dx,
                    Colour = ring.Floats(y + dy) + dx,
                };
            }

            for (nint x = 0; x < tile.Width; x += Words)
            {
                FindCosts(nodes, nodes + count, x);
                if (_scale.Channels == 3)
                {
                    Average<Three>(nodes, nodes + count, x, steepness, _scale.Gain, result + x);
                }
                else
                {
                    Average<One>(nodes, nodes + count, x, steepness, _scale.Gain, result + x);
                }
            }

            Rows128.Store(result, output, tile, y);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void FindCosts(Node* first, Node* end, nint x)
    {
        for (Node* node = first; node < end; node++)
        {
            *node->Cost = Vector128<ushort>.AllBitsSet;
        }

        Vector128<ushort> changed;
        do
        {
            changed = default;
            for (Node* node = first; node < end; node++)
            {
                Vector128<ushort>* cost = node->Cost;
                ushort* steps = node->Steps + x, below = node->StepsBelow + x;
                Vector128<ushort> sideways = Vector128.Min(Via(cost[-1], steps + Left), Via(cost[1], steps + Left + 1));
                Vector128<ushort> vertical = Vector128.Min(Via(cost[-Grid], steps + Up), Via(cost[Grid], below + Up));
                Vector128<ushort> rising =
                    Vector128.Min(Via(cost[1 - Grid], steps + UpRight), Via(cost[Grid - 1], below + UpRight - 1));
                Vector128<ushort> falling =
                    Vector128.Min(Via(cost[-1 - Grid], steps + UpLeft), Via(cost[Grid + 1], below + UpLeft + 1));

                // Neighbours' costs only ever fall, so this is never above the old cost.
                Vector128<ushort> cheapest =
                    Vector128.Min(Vector128.Min(sideways, vertical), Vector128.Min(rising, falling));
                changed |= cheapest ^ *cost;
                *cost = cheapest;
            }
        }
        while (changed != default);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Via(Vector128<ushort> cost, ushort* step) =>
        Vector128.AddSaturate(cost, Vector128.Load(step));

    [MethodImpl(Jit.Hot)]
    private static void Average<TChannels>(Node* first, Node* end, nint x, float steepness, float gain, ushort* result)
        where TChannels : ICount
    {
        // Every path starts with one of the centre's eight neighbours, so the cheapest is among them.
        Vector128<ushort> cheapest = *first->Cost;
        for (nint i = 1; i < 8; i++)
        {
            cheapest = Vector128.Min(cheapest, *first[i].Cost);
        }

        Vector128<float>* means = stackalloc Vector128<float>[6];
        Vector128<float> steepnesses = Vector128.Create(steepness), negligible = Vector128.Create(-40f);
        for (nint half = 0; half < 2; half++, x += Floats)
        {
            Vector128<float> least = half == 0 ? Samples128.Lower(cheapest) : Samples128.Upper(cheapest);
            Vector128<float> total = default, r = default, g = default, b = default;
            for (Node* node = first; node < end; node++)
            {
                Vector128<float> cost = Samples128.LoadFloats((ushort*)node->Cost + half * Floats);
                Vector128<float> exponent = (cost - least) * (cost + least) * steepnesses;
                Vector128<float> weight = Exponential128.PowerOfTwo(Vector128.MaxNative(exponent, negligible));
                float* colour = node->Colour + x;
                total += weight;
                r = Vector128.MultiplyAddEstimate(weight, Vector128.Load(colour), r);
                if (TChannels.Value == 3)
                {
                    g = Vector128.MultiplyAddEstimate(weight, Vector128.Load(colour + Pitch), g);
                    b = Vector128.MultiplyAddEstimate(weight, Vector128.Load(colour + 2 * Pitch), b);
                }
            }

            total *= gain;
            means[half] = r / total;
            means[half + 2] = g / total;
            means[half + 4] = b / total;
        }

        for (nint channel = 0; channel < TChannels.Value; channel++)
        {
            Samples128.Round(means[2 * channel], means[2 * channel + 1]).Store(result + channel * Pitch);
        }
    }

    /// <summary>One pixel of the windows along a row.</summary>
    private struct Node
    {
        public Vector128<ushort>* Cost;
        public ushort* Steps;
        public ushort* StepsBelow;
        public float* Colour;
    }
}
