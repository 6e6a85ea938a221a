using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

internal sealed unsafe class ScalarCarriers : ICarriers
{
    private static readonly int[] Taps = [1, 5, 10, 10, 5, 1];

    public void Extract(Surface[] channels, int row, Scratch scratch)
    {
        for (int colour = 1; colour < channels.Length; colour++)
        {
            foreach ((int column, _) in channels[colour].Places(row, row + 1))
            {
                channels[colour][column, row] =
                    MosaicMixer.TapScale * Enumerable.Range(0, Taps.Length * Taps.Length).Sum(i =>
                {
                    int x = 2 * column + i % Taps.Length - 2, y = 2 * row + i / Taps.Length - 2;
                    return Taps[i % Taps.Length] * Taps[i / Taps.Length] * Carrier(colour, x, y) * channels[0][x, y];
                });
            }
        }
    }

    public void Modulate(ReadOnlyFrame channels, float amount, float* row, int y, float* work)
    {
        for (int x = 0; x < channels[0].Width; x++)
        {
            for (int colour = 1; colour < channels.Length; colour++)
            {
                float Across(int line) =>
                    float.Lerp(channels[colour][x / 2, line], channels[colour][x / 2 + x % 2 * 2 - 1, line], 0.25f);

                row[x] += amount * Carrier(colour, x, y)
                    * float.Lerp(Across(y / 2), Across(y / 2 + y % 2 * 2 - 1), 0.25f);
            }
        }
    }

    private static int Carrier(int colour, int x, int y) => (colour % 2 * x + colour / 2 * y) % 2 == 0 ? 1 : -1;
}
