namespace VideoDenoise.Filters.Showing;

/// <summary>Writes a time or a frame's number, white on black, in a picture's top left corner.</summary>
internal static class Lettering
{
    private const string Characters = "0123456789.-+#µmns";
    private const int Columns = 5, Rows = 7, Advance = Columns + 1;

    // Each character's dots, in the order above.
    private static readonly string[] Font =
    [
        ".###. ..#.. .###. ####. ...#. ##### .###. ##### .###. .###. ..... ..... ..... .#.#. ..... ..... ..... .....",
        "#...# .##.. #...# ....# ..##. #.... #.... ....# #...# #...# ..... ..... ..#.. .#.#. ..... ..... ..... .....",
        "#...# ..#.. ....# ....# .#.#. ####. #.... ...#. #...# #...# ..... ..... ..#.. ##### #..#. ####. ####. .####",
        "#...# ..#.. ...#. .###. #..#. ....# ####. ...#. .###. .#### ..... ##### ##### .#.#. #..#. #.#.# #...# #....",
        "#...# ..#.. ..#.. ....# ##### ....# #...# ..#.. #...# ....# ..... ..... ..#.. ##### #..#. #.#.# #...# .###.",
        "#...# ..#.. .#... ....# ...#. #...# #...# ..#.. #...# ....# .##.. ..... ..#.. .#.#. ###.# #.#.# #...# ....#",
        ".###. .###. ##### ####. ...#. .###. .###. ..#.. .###. .###. .##.. ..... ..... .#.#. #.... #.#.# #...# ####.",
    ];

    /// <summary>In dots, with a border of one.</summary>
    public static (int Width, int Height) SizeOf(int characters) => (characters * Advance + 1, Rows + 2);

    /// <summary>Each dot is a square of <paramref name="zoom"/> pixels. What does not fit is left out.</summary>
    public static void Draw(ReadOnlySpan<char> text, Picture picture, int zoom)
    {
        FrameFormat format = picture.Format;
        (int width, int height) = SizeOf(text.Length);
        (width, height) = (Math.Min(width * zoom, format.Width), Math.Min(height * zoom, format.Height));
        YuvMatrix range = new(format);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            (float paper, float ink) = format.IsChroma(plane) ? (range.Neutral, range.Neutral)
                : plane == format.ColourPlanes ? (range.Max, range.Max)
                : (range.Black, range.Black + range.Max / range.LumaGain);
            (int shiftX, int shiftY) = format.IsChroma(plane) ? (format.ChromaShiftX, format.ChromaShiftY) : (0, 0);
            for (int y = 0; y << shiftY < height; y++)
            {
                for (int x = 0; x << shiftX < width; x++)
                {
                    picture.Set(plane, x, y, (int)MathF.Round(IsInked(text, x / zoom - 1, y / zoom - 1) ? ink : paper));
                }
            }
        }
    }

    private static bool IsInked(ReadOnlySpan<char> text, int x, int y) =>
        x >= 0 && x % Advance < Columns && y is >= 0 and < Rows && text[x / Advance] != ' '
        && Font[y][Characters.IndexOf(text[x / Advance]) * Advance + x % Advance] == '#';
}
