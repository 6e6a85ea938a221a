using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

internal sealed unsafe class ScalarMixer(Workspace space) : Mixer(space)
{
    private static readonly float[][] Opponents = [[1, 1, 1], [1, 0, -1], [1, -2, 1]];

    private readonly FrameFormat _format = space.Format;

    protected override void LoadRows(int first, int end)
    {
        for (int channel = 0; channel < _format.ColourPlanes; channel++)
        {
            foreach ((int x, int y) in Channels[channel].Places(RowOf(channel, first), RowOf(channel, end)))
            {
                Channels[channel][x, y] = _format.Layout == Layout.Rgb
                    ? Enumerable.Range(0, 3).Sum(plane => Share(channel, plane) * Picture.Get(plane, x, y))
                    : Picture.Get(channel, x, y);
            }

            Channels[channel].Mirror(RowOf(channel, first), RowOf(channel, end));
        }
    }

    protected override void StoreRow(int plane, int y, float* row)
    {
        for (int x = 0; x < Picture[plane].Width; x++)
        {
            Set(plane, x, y, row[x]);
        }
    }

    protected override void StoreRgb(int y, float* brightness)
    {
        for (int x = 0; x < _format.Width; x++)
        {
            for (int plane = 0; plane < 3; plane++)
            {
                Set(
                    plane, x, y, Share(0, plane) * brightness[x] + Share(1, plane) * Waiting[1][x, y]
                        + Share(2, plane) * Waiting[2][x, y]);
            }
        }
    }

    private void Set(int plane, int x, int y, float value) =>
        Picture.Set(plane, x, y, (int)(Math.Clamp(value, 0, _format.MaxValue) + 0.5f));

    private static float Share(int channel, int plane) =>
        Opponents[channel][plane] / MathF.Sqrt(Opponents[channel].Sum(Numbers.Square));
}
