using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

internal sealed unsafe class ScalarMixer(Workspace space) : Mixer(space)
{
    protected override void LoadRow(in Picture picture, int plane, int y, float* row)
    {
        for (int x = 0; x < picture[plane].Width; x++)
        {
            row[x] = picture.Get(plane, x, y);
        }
    }

    protected override void StoreRow(float* row, int count, in Picture picture, int plane, int left, int y)
    {
        for (int x = 0; x < count; x++)
        {
            picture.Set(plane, left + x, y, (int)(Math.Clamp(row[x], 0, picture.Format.MaxValue) + 0.5f));
        }
    }

    protected override void ToOpponents(float* first, float* second, float* third, int width) =>
        Multiply([first, second, third], width, (channel, plane) => PlaneView.Opponents[plane][channel]);

    protected override void ToRgb(float* first, float* second, float* third, int width) =>
        Multiply([first, second, third], width, (plane, channel) => PlaneView.Opponents[plane][channel]);

    private static void Multiply(float*[] rows, int width, Func<int, int, float> matrix)
    {
        for (int x = 0; x < width; x++)
        {
            float[] values = [rows[0][x], rows[1][x], rows[2][x]];
            for (int i = 0; i < values.Length; i++)
            {
                rows[i][x] = values.Select((value, j) => matrix(i, j) * value).Sum();
            }
        }
    }
}
