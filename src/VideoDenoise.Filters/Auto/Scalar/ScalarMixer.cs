namespace VideoDenoise.Filters.Auto;

internal sealed class ScalarMixer(Workspace space) : Mixer(space)
{
    private static readonly float[][] Opponents = [[1, 1, 1], [1, 0, -1], [1, -2, 1]];

    private readonly FrameFormat _format = space.Format;

    protected override void LoadRows(int first, int end, Scratch scratch)
    {
        for (int channel = 0; channel < _format.ColourPlanes; channel++)
        {
            foreach ((int x, int y) in Channels[channel].Places(RowOf(channel, first), RowOf(channel, end)))
            {
                Channels[channel][x, y] = _format.Layout == Layout.Rgb ? Enumerable.Range(0, 3).Sum(plane => Share(channel, plane) * Picture.Get(plane, x, y)) : Picture.Get(channel, x, y);
            }

            Channels[channel].Mirror(RowOf(channel, first), RowOf(channel, end));
        }
    }

    protected override void StoreRows(int first, int end, Scratch scratch)
    {
        for (int plane = 0; plane < _format.ColourPlanes; plane++)
        {
            foreach ((int x, int y) in Channels[plane].Places(RowOf(plane, first), RowOf(plane, end)))
            {
                float value = _format.Layout == Layout.Rgb ? Enumerable.Range(0, 3).Sum(channel => Share(channel, plane) * Channels[channel][x, y]) : Channels[plane][x, y];
                Picture.Set(plane, x, y, (int)(Math.Clamp(value, 0, _format.MaxValue) + 0.5f));
            }
        }
    }

    private static float Share(int channel, int plane) => Opponents[channel][plane] / MathF.Sqrt(Opponents[channel].Sum(Numbers.Square));
}
