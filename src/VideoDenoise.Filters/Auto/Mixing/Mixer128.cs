using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

internal sealed unsafe class Mixer128(Workspace space) : Mixer(space)
{
    private const float Root2 = 0.70710678f, Root3 = 0.57735027f, Root6 = 0.40824829f;

    private readonly FrameFormat _format = space.Format;

    private static int Lanes => Vector128<float>.Count;

    protected override void LoadRows(int first, int end)
    {
        for (int y = first; y < end && _format.Layout == Layout.Rgb; y++)
        {
            LoadRgb(y);
        }

        for (int plane = 0; plane < _format.ColourPlanes; plane++)
        {
            (int from, int to) = (RowOf(plane, first), RowOf(plane, end));
            for (int y = from; y < to && _format.Layout != Layout.Rgb; y++)
            {
                LoadRow(plane, y);
            }

            Channels[plane].Mirror(from, to);
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void StoreRow(int plane, int y, float* row)
    {
        int width = Picture[plane].Width;
        Vector128<float> white = Vector128.Create((float)_format.MaxValue);
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128.ClampNative(Vector128.Load(row + x), Vector128<float>.Zero, white).Store(row + x);
        }

        Samples128.Store(row, width, Picture, plane, 0, y);
    }

    [MethodImpl(Jit.Hot)]
    protected override void StoreRgb(int y, float* brightness)
    {
        float* b = Waiting[1][y], c = Waiting[2][y];
        for (nint x = 0, width = _format.Width; x < width; x += Lanes)
        {
            Vector128<float> grey = Vector128.Load(brightness + x) * Root3, warm = Vector128.Load(b + x) * Root2,
                purple = Vector128.Load(c + x) * Root6;
            (grey + purple + warm).Store(brightness + x);
            (grey - purple - purple).Store(b + x);
            (grey + purple - warm).Store(c + x);
        }

        StoreRow(0, y, brightness);
        StoreRow(1, y, b);
        StoreRow(2, y, c);
    }

    private void LoadRow(int plane, int y) =>
        Samples128.Load(Picture, plane, 0, y, Channels[plane].Width, Channels[plane][y]);

    [MethodImpl(Jit.Hot)]
    private void LoadRgb(int y)
    {
        for (int plane = 0; plane < 3; plane++)
        {
            LoadRow(plane, y);
        }

        float* a = Channels[0][y], b = Channels[1][y], c = Channels[2][y];
        for (nint x = 0, width = _format.Width; x < width; x += Lanes)
        {
            Vector128<float> red = Vector128.Load(a + x), green = Vector128.Load(b + x), blue = Vector128.Load(c + x);
            ((red + blue + green) * Root3).Store(a + x);
            ((red - blue) * Root2).Store(b + x);
            ((red + blue - green - green) * Root6).Store(c + x);
        }
    }
}
