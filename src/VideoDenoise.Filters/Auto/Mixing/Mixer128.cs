using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

internal sealed unsafe class Mixer128(Workspace space) : Mixer(space)
{
    private static int Lanes => Vector128<float>.Count;

    protected override void LoadRow(in Picture picture, int plane, int y, float* row) =>
        Samples128.Load(picture, plane, 0, y, picture[plane].Width, row);

    [MethodImpl(Jit.Hot)]
    protected override void StoreRow(float* row, int count, in Picture picture, int plane, int left, int y)
    {
        Vector128<float> white = Vector128.Create((float)picture.Format.MaxValue);
        for (nint x = 0; x < count; x += Lanes)
        {
            Vector128.ClampNative(Vector128.Load(row + x), Vector128<float>.Zero, white).Store(row + x);
        }

        Samples128.Store(row, count, picture, plane, left, y);
    }

    [MethodImpl(Jit.Hot)]
    protected override void ToOpponents(float* first, float* second, float* third, int width)
    {
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128<float> red = Vector128.Load(first + x), green = Vector128.Load(second + x);
            Vector128<float> blue = Vector128.Load(third + x);
            ((red + blue + green) * Root3).Store(first + x);
            ((red - blue) * Root2).Store(second + x);
            ((red + blue - green - green) * Root6).Store(third + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void ToRgb(float* first, float* second, float* third, int width)
    {
        for (nint x = 0; x < width; x += Lanes)
        {
            Vector128<float> grey = Vector128.Load(first + x) * Root3, warm = Vector128.Load(second + x) * Root2;
            Vector128<float> purple = Vector128.Load(third + x) * Root6;
            (grey + purple + warm).Store(first + x);
            (grey - purple - purple).Store(second + x);
            (grey + purple - warm).Store(third + x);
        }
    }
}
