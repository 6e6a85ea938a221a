using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rlsf;

/// <summary>
/// The kernel of <c>rlsf</c>. It rolls down a tile, and adds each row of pixels to the running sums of all the
/// output rows whose blocks hold it: seen from that side, neighbouring windows share their sorted rows.
/// </summary>
internal sealed unsafe class Rlsf128 : ITileKernel
{
    private const int Pitch = RowRing.Pitch;

    // An output row's sums, for each vector of words: two vectors of floats for the weights and for each channel.
    private const int SumLines = 8;

    private readonly int _radius;
    private readonly (int Row, int Offset)[] _places;
    private readonly DistanceScale _scale;
    private readonly float _support;
    private readonly ushort _wholeSupport;
    private readonly delegate*<ushort**, nint, nint, ushort, ushort*, void> _measure;
    private readonly delegate*<ushort*, float*, float**, nint, nint, float, void> _add;

    public Rlsf128(FrameFormat format, RlsfSettings settings)
    {
        // Sums are counted down from the support, so it has to fit a word even if no sum can reach it.
        double support = settings.Alpha * settings.Sigma * settings.Support;
        _radius = settings.Radius;
        _places = LocateDistances(_radius);
        _scale = DistanceScale.UpTo(format, support);
        _support = _wholeSupport = (ushort)Math.Ceiling(support * _scale.PerSample);
        _measure = settings.Alpha switch
        {
            1 => &Roads128.Measure<One>,
            2 => &Roads128.Measure<Two>,
            3 => &Roads128.Measure<Three>,
            4 => &Roads128.Measure<Four>,
            5 => &Roads128.Measure<Five>,
            6 => &Roads128.Measure<Six>,
            7 => &Roads128.Measure<Seven>,
            8 => &Roads128.Measure<Eight>,
            _ => &Roads128.Measure<Nine>,
        };
        _add = format.ColourPlanes == 3 ? Adder<Three>(settings.Kernel) : Adder<One>(settings.Kernel);
    }

    private static int Words => Vector128<ushort>.Count;

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        int radius = _radius, reach = radius + 1, side = 2 * radius + 1;
        int shortfallLines = side * side * Words / Pitch + 1;
        RowRing ring = new(scratch, tile, halo: radius, rows: 2 * reach + 1, lines: (reach + 1, PairLines.Count(reach)),
            spareLines: 4 + shortfallLines + side * SumLines);
        ushort* result = ring.Spare, zeros = result + 3 * Pitch, shortfalls = zeros + Pitch,
            firstSums = shortfalls + shortfallLines * Pitch;
        new Span<ushort>(zeros, Pitch).Clear();
        ushort** distances = stackalloc ushort*[_places.Length];
        float** sums = stackalloc float*[side];
        for (int i = 0; i < side; i++)
        {
            sums[i] = (float*)(firstSums + i * SumLines * Pitch);
        }

        for (int y = -radius; y <= 0; y++)
        {
            Distances128.Advance(input, ring, y, -radius, reach, _scale);
        }

        for (int y = -radius; y < tile.Height + radius; y++)
        {
            // sums[i] belongs to output row y - radius + i.
            new Span<float>(sums[side - 1], SumLines * Pitch / 2).Clear();
            if (y + reach < tile.Height + radius)
            {
                Distances128.Advance(input, ring, y + reach, -radius, reach, _scale);
            }

            if (_scale.Channels == 1)
            {
                Rows128.ToFloats(ring, y, 1, _scale.Gain);
            }

            FindDistances(ring, y, zeros, distances);
            float* colours = ring.Floats(y) - radius;
            for (nint x = 0; x < tile.Width; x += Words)
            {
                _measure(distances, x, side, _wholeSupport, shortfalls);
                _add(shortfalls, colours + x, sums, 4 * x, side, _support);
            }

            float* done = sums[0];
            if (y >= radius)
            {
                Divide(done, ring, y - radius, _scale, result);
                Rows128.Store(result, output, tile, y - radius);
            }

            for (int i = 1; i < side; i++)
            {
                sums[i - 1] = sums[i];
            }

            sums[side - 1] = done;
        }
    }

    private static delegate*<ushort*, float*, float**, nint, nint, float, void> Adder<TChannels>(Kernel kernel)
        where TChannels : ICount => kernel switch
        {
            Kernel.Epanechnikov => &Add<Epanechnikov128, TChannels>,
            Kernel.Triangular => &Add<Triangular128, TChannels>,
            Kernel.Biweight => &Add<Biweight128, TChannels>,
            Kernel.Triweight => &Add<Triweight128, TChannels>,
            Kernel.Tricube => &Add<Tricube128, TChannels>,
            Kernel.Gaussian => &Add<Gaussian128, TChannels>,
            _ => &Add<Cosine128, TChannels>,
        };

    // From each block pixel in row 0 to the three columns around the block's centre, in every row within reach.
    // A pixel's distance to itself is in row -1.
    private static (int Row, int Offset)[] LocateDistances(int radius) =>
    [
        .. from blockX in Enumerable.Range(-radius, 2 * radius + 1)
           from row in Enumerable.Range(-radius - 1, 2 * radius + 3)
           from windowX in Enumerable.Range(-1, 3)
           select blockX == windowX && row == 0 ? (-1, 0) : PairLines.Locate(radius + 1, blockX, 0, windowX, row),
    ];

    [MethodImpl(Jit.Hot)]
    private void FindDistances(in RowRing ring, int y, ushort* zeros, ushort** distances)
    {
        ushort** rows = stackalloc ushort*[RowRing.MaxHalo];
        *rows++ = zeros;
        for (int row = 0; row <= _radius + 1; row++)
        {
            rows[row] = ring.Line(y + row, 0);
        }

        foreach ((int row, int offset) in _places)
        {
            *distances++ = rows[row] + offset;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Add<TWeight, TChannels>(
        ushort* shortfalls, float* colours, float** sums, nint offset, nint side, float support)
        where TWeight : IWeight128 where TChannels : ICount
    {
        Vector128<float> supports = Vector128.Create(support);
        nint step = side * Words;
        for (nint row = 0; row < side; row++)
        {
            Vector128<float>* sum = (Vector128<float>*)(sums[row] + offset);
            Vector128<float> w0 = sum[0], w1 = sum[1], r0 = sum[2], r1 = sum[3], g0 = sum[4], g1 = sum[5], b0 = sum[6],
                b1 = sum[7];
            ushort* shortfall = shortfalls + row * Words;
            for (float* colour = colours, end = colours + side; colour < end; colour++, shortfall += step)
            {
                Vector128<float> lower = TWeight.Of(Samples128.LoadFloats(shortfall), supports),
                    upper = TWeight.Of(Samples128.LoadFloats(shortfall + Floats), supports);
                w0 += lower;
                w1 += upper;
                r0 = Vector128.MultiplyAddEstimate(lower, Vector128.Load(colour), r0);
                r1 = Vector128.MultiplyAddEstimate(upper, Vector128.Load(colour + Floats), r1);
                if (TChannels.Value == 3)
                {
                    g0 = Vector128.MultiplyAddEstimate(lower, Vector128.Load(colour + Pitch), g0);
                    g1 = Vector128.MultiplyAddEstimate(upper, Vector128.Load(colour + Pitch + Floats), g1);
                    b0 = Vector128.MultiplyAddEstimate(lower, Vector128.Load(colour + 2 * Pitch), b0);
                    b1 = Vector128.MultiplyAddEstimate(upper, Vector128.Load(colour + 2 * Pitch + Floats), b1);
                }
            }

            sum[0] = w0;
            sum[1] = w1;
            sum[2] = r0;
            sum[3] = r1;
            if (TChannels.Value == 3)
            {
                sum[4] = g0;
                sum[5] = g1;
                sum[6] = b0;
                sum[7] = b1;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Divide(float* sums, in RowRing ring, int y, in DistanceScale scale, ushort* result)
    {
        ushort* above = ring.Words(y - 1), middle = ring.Words(y), below = ring.Words(y + 1);
        Vector128<float> toSamples = Vector128.Create(1 / scale.Gain);
        for (nint x = 0; x < ring.Tile.Width; x += Words)
        {
            Vector128<float>* sum = (Vector128<float>*)(sums + 4 * x);
            Vector128<ushort> weightless = Vector128.Narrow(
                Vector128.Equals(sum[0], default).AsUInt32(), Vector128.Equals(sum[1], default).AsUInt32());
            for (nint channel = 0, at = x; channel < scale.Channels; channel++, at += Pitch)
            {
                Vector128<ushort> mean = Samples128.Round(
                    sum[2 * channel + 2] / sum[0] * toSamples, sum[2 * channel + 3] / sum[1] * toSamples);
                if (weightless != default)
                {
                    mean = Vector128.ConditionalSelect(
                        weightless, Sorting128.Median(above + at, middle + at, below + at), mean);
                }

                mean.Store(result + at);
            }
        }
    }
}
