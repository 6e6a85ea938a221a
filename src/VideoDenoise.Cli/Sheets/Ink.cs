using System.Drawing;
using System.Numerics;

namespace VideoDenoise.Cli.Sheets;

/// <summary>The colours and lettering of sheets.</summary>
internal static class Ink
{
    public const int LineHeight = 22;

    private const int AboveCapitals = 5;
    private const float Thickness = 1.1f;

    public static Color Paper { get; } = Color.FromArgb(28, 28, 28);

    public static Color Strong { get; } = Color.FromArgb(245, 245, 245);

    public static Color Faint { get; } = Color.FromArgb(170, 170, 170);

    public static Color Rule { get; } = Color.FromArgb(64, 64, 64);

    public static Color Accent { get; } = Color.FromArgb(255, 190, 70);

    public static int WidthOf(string text) => text.Sum(StrokeFont.AdvanceOf);

    /// <summary>Writes one line whose top left is at the point given.</summary>
    public static void Write(Canvas page, string text, int x, int y, Color colour)
    {
        Vector2 corner = new(x + 1, y + AboveCapitals);
        foreach (char character in text)
        {
            foreach ((Vector2 from, Vector2 to) in StrokeFont.LinesOf(character))
            {
                page.Line(corner + from, corner + to, Thickness, colour);
            }

            corner.X += StrokeFont.AdvanceOf(character);
        }
    }

    /// <summary>Breaks text into lines that fit, after a space, colon or comma where there is one.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > 0)
        {
            int fits = 1;
            while (fits < text.Length && WidthOf(text[..(fits + 1)]) <= width)
            {
                fits++;
            }

            int afterBreak = text.LastIndexOfAny([' ', ':', ','], fits - 1) + 1;
            int length = fits == text.Length || afterBreak == 0 ? fits : afterBreak;
            yield return text[..length];
            text = text[length..];
        }
    }
}
