using System.Numerics;

namespace VideoDenoise.Cli.Sheets;

/// <summary>ASCII's characters as lines, in pixels. Capitals reach from row 0 to the baseline, row 10.</summary>
internal static class StrokeFont
{
    private const int Spacing = 3;

    // From the space on. Spaces separate strokes, and each of a stroke's points is two hexadecimal digits: x and y.
    private static readonly string[] Glyphs =
    [
        "", "1017 1a1a", "0002 3032", "201a 504a 0363 0767", "524111020415465758491908 202b",
        "701a 102031322313020110 677788897a6a595867", "7a13112030414206091a4a76", "0002", "2003092c", "0023290c",
        "2126 0245 0542", "0666 3339", "191b0d", "0656", "090a", "500b", "204062684a2a080220", "12303a 1a5a",
        "01105061630a6a", "01105061635424 5465695a1a09", "5a500777", "6010044466684a1a09", "503003091a5a6965541405",
        "00602a", "105061635414030110 1405091a5a696554", "1a3a676150100105165665", "0304 090a", "1314 191a0c",
        "630669", "0464 0868", "036609", "01104051532627 2a2a", "57372625345457788783612103082b6b", "0a408a 1777",
        "0a004051534404 4466685a0a", "71602002082a6a79", "0a004073774a0a", "60000a6a 0555", "60000a 0555",
        "71602002082a6a797545", "000a 707a 0575", "0020 101a 0a2a", "40493a1a09", "000a 6006 246a", "000a5a",
        "0a0047808a", "0a007a70", "205072785a2a080220", "0a005061645505", "205072785a2a080220 487b",
        "0a005061645505 356a", "6150100103145667695a1a09", "0060 303a", "00082a5a7870", "004a80", "002a528aa0",
        "007a 700a", "004580 454a", "00600a6a", "20000c2c", "005b", "00202c0c", "043064", "0c6c", "0012",
        "1343545a 561607091a3a58", "000a 05234354594a0a", "54431304091a4a59", "505a 531304091a3a58",
        "065654431304091a4a59", "4020111a 0333", "535c4d1d 531304091a3a58", "000a 052343545a", "030a 0000",
        "232c1d0d 2020", "000a 4307 265a", "00091a", "030a 041333444a 445373848a", "030a 052343545a",
        "134354594a1a090413", "030d 05234354594a0a", "535d 531304091a3a58", "030a 052333", "5443130405164657594a1a09",
        "11192a3a 0333", "03091a3a58 535a", "033a63", "032a446a83", "035a 530a", "033a 632c1d0d", "03530a5a",
        "3020111506171b2c3c", "000c", "0010212536272b1c0c", "061525475766",
    ];

    private static readonly Vector2[][][] Strokes =
        Array.ConvertAll(Glyphs, glyph => Array.ConvertAll(glyph.Split(' '), Parse));

    private static readonly int[] Advances = Array.ConvertAll(Strokes, glyph =>
        Spacing + (int)glyph.SelectMany(stroke => stroke).Select(point => point.X).DefaultIfEmpty(Spacing).Max());

    public static int AdvanceOf(char character) => Advances[IndexOf(character)];

    public static IEnumerable<(Vector2 From, Vector2 To)> LinesOf(char character) =>
        Strokes[IndexOf(character)].SelectMany(stroke => stroke.Zip(stroke.Skip(1)));

    private static Vector2[] Parse(string stroke) =>
        Array.ConvertAll(Convert.FromHexString(stroke), point => new Vector2(point >> 4, point & 15));

    private static int IndexOf(char character) => (character is >= ' ' and <= '~' ? character : '?') - ' ';
}
