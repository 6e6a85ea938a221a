using OpenCvSharp;

namespace VideoDenoise.Cli.Sheets;

/// <summary>The colours and lettering of sheets.</summary>
internal static class Ink
{
    public const int LineHeight = 22;

    private const HersheyFonts Font = HersheyFonts.HersheySimplex;
    private const double Scale = 0.5;
    private const int Baseline = 16;

    public static Scalar Paper { get; } = Scalar.All(28);

    public static Scalar Strong { get; } = Scalar.All(245);

    public static Scalar Faint { get; } = Scalar.All(170);

    public static Scalar Rule { get; } = Scalar.All(64);

    public static Scalar Accent { get; } = Scalar.FromRgb(255, 190, 70);

    public static int WidthOf(string text) => Cv2.GetTextSize(text, Font, Scale, 1, out _).Width;

    /// <summary>Writes one line whose top left is at the point given.</summary>
    public static void Write(Mat page, string text, int x, int y, Scalar colour) =>
        Cv2.PutText(page, text, new(x, y + Baseline), Font, Scale, colour, 1, LineTypes.AntiAlias);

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
