namespace VideoDenoise.Filters.Colour;

/// <summary>The kernels of <see cref="Demosaicing"/>. They go down the picture with a few rows of floats.</summary>
internal sealed unsafe class Demosaicer128 : IDemosaicer
{
    // A result needs the differences within one pixel, and each of those the samples within two.
    private const int Reach = 3;

    // The lengths of the two rings, as powers of two that hold the rows in use.
    private const int SampleRows = 8, DifferenceRows = 4;

    // Floats on each side of a row, for its mirrored ends and for a vector's overshoot.
    private const int Margin = 64;

    private readonly FrameFormat _format;
    private readonly int _pitch;
    private readonly NativeBuffer _memory;

    public Demosaicer128(FrameFormat mosaic)
    {
        _format = mosaic;
        _pitch = (mosaic.Width / Margin + 3) * Margin;
        _memory = new((long)(SampleRows + DifferenceRows + 3) * _pitch * sizeof(float));
    }

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void ToRgb(Picture mosaic, Picture rgb)
    {
        for (int y = -2 * Reach; y < _format.Height; y++)
        {
            LoadRow(mosaic, y + Reach);
            if (y + 1 >= -1)
            {
                FindDifferences(y + 1);
            }

            if (y >= 0)
            {
                Interpolate(y);
                for (int plane = 0; plane < 3; plane++)
                {
                    Samples128.Store(Result(plane), _format.Width, rgb, plane, 0, y);
                }
            }
        }
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(Jit.Hot)]
    private void LoadRow(in Picture mosaic, int y)
    {
        int width = _format.Width;
        float* row = Samples(y);
        Samples128.Load(mosaic, 0, 0, Plane.Mirror(y, _format.Height), width, row);
        for (int outside = 1; outside <= Reach; outside++)
        {
            row[-outside] = row[Plane.Mirror(-outside, width)];
            row[width - 1 + outside] = row[Plane.Mirror(width - 1 + outside, width)];
        }
    }

    // Red or blue minus green where a pixel measures red or blue, and zero where it measures green.
    [MethodImpl(Jit.Hot)]
    private void FindDifferences(int y)
    {
        float* farAbove = Samples(y - 2), above = Samples(y - 1), row = Samples(y);
        float* below = Samples(y + 1), farBelow = Samples(y + 2);
        float* differences = Differences(y);
        Vector128<int> parities = Vector128<int>.Indices & Vector128<int>.One;
        Vector128<float> isGreen = Vector128.Equals(parities, Vector128.Create(FirstGreen(y))).AsSingle();
        for (nint x = -Floats, last = _format.Width; x <= last; x += Floats)
        {
            Vector128<float> centre = Vector128.Load(row + x);
            Vector128<float> left = Vector128.Load(row + x - 1), right = Vector128.Load(row + x + 1);
            Vector128<float> up = Vector128.Load(above + x), down = Vector128.Load(below + x);
            Vector128<float> upLeft = Vector128.Load(above + x - 1), upRight = Vector128.Load(above + x + 1);
            Vector128<float> downLeft = Vector128.Load(below + x - 1), downRight = Vector128.Load(below + x + 1);

            Vector128<float> curveX = centre + centre - Vector128.Load(row + x - 2) - Vector128.Load(row + x + 2);
            Vector128<float> curveY = centre + centre - Vector128.Load(farAbove + x) - Vector128.Load(farBelow + x);
            Vector128<float> roughX = SquaredRoughness(left - right, curveX, upLeft - upRight, downLeft - downRight);
            Vector128<float> roughY = SquaredRoughness(up - down, curveY, upLeft - downLeft, upRight - downRight);
            Vector128<float> greenX = (left + right) * 0.5f + curveX * 0.25f;
            Vector128<float> greenY = (up + down) * 0.5f + curveY * 0.25f;
            Vector128<float> green = greenX + (greenY - greenX) * (roughX / (roughX + roughY));
            Vector128.AndNot(centre - green, isGreen).Store(differences + x);
        }
    }

    // With zeros at the green pixels, one tent gives the mean of whichever neighbours measure a colour.
    [MethodImpl(Jit.Hot)]
    private void Interpolate(int y)
    {
        int rowPlane = Demosaicing.PlaneAt(_format.Pattern, FirstGreen(y) + 1, y);
        float* samples = Samples(y), above = Differences(y - 1), row = Differences(y), below = Differences(y + 1);
        float* rowColour = Result(rowPlane), greens = Result(1), otherColour = Result(2 - rowPlane);
        Vector128<float> max = Vector128.Create((float)_format.MaxValue);
        for (nint x = 0, width = _format.Width; x < width; x += Floats)
        {
            Vector128<float> green = Vector128.Load(samples + x) - Vector128.Load(row + x);
            Vector128<float> otherDifference = (Tent(above + x) + Tent(below + x)) * 0.5f;
            Vector128.ClampNative(green, default, max).Store(greens + x);
            Vector128.ClampNative(green + Tent(row + x), default, max).Store(rowColour + x);
            Vector128.ClampNative(green + otherDifference, default, max).Store(otherColour + x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> SquaredRoughness(
        Vector128<float> step, Vector128<float> curve, Vector128<float> stepBefore, Vector128<float> stepAfter)
    {
        Vector128<float> stepsBeside = (Vector128.Abs(stepBefore) + Vector128.Abs(stepAfter)) * 0.5f;
        Vector128<float> roughness =
            Vector128.Create(Demosaicing.LeastRoughness) + Vector128.Abs(step) + Vector128.Abs(curve) + stepsBeside;
        return roughness * roughness;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Tent(float* values) =>
        Vector128.Load(values) + (Vector128.Load(values - 1) + Vector128.Load(values + 1)) * 0.5f;

    private int FirstGreen(int y) => Demosaicing.PlaneAt(_format.Pattern, 0, y) == 1 ? 0 : 1;

    private float* Samples(int y) => Row(y & (SampleRows - 1));

    private float* Differences(int y) => Row(SampleRows + (y & (DifferenceRows - 1)));

    private float* Result(int plane) => Row(SampleRows + DifferenceRows + plane);

    private float* Row(int index) => (float*)_memory.Data + (nint)index * _pitch + Margin;
}
