using OpenCvSharp;

namespace VideoDenoise.Sample;

/// <summary>A line of text that fills the unit square, less a margin.</summary>
internal sealed class Lettering
{
    private readonly byte[,] _ink;

    public Lettering(string text, bool script = false, double blur = 1)
    {
        (HersheyFonts font, int thickness, int margin) = script
            ? (HersheyFonts.HersheyScriptSimplex, 6, 90)
            : (HersheyFonts.HersheyDuplex, 11, 40);
        Size size = Cv2.GetTextSize(text, font, 4, thickness, out _);
        using Mat page = new(size.Height + 2 * margin, size.Width + 2 * margin, MatType.CV_8UC1, Scalar.Black);
        Cv2.PutText(page, text, new(margin, margin + size.Height - thickness), font, 4, Scalar.White, thickness,
            LineTypes.AntiAlias);
        Cv2.GaussianBlur(page, page, default, blur);
        page.GetRectangularArray(out _ink);
    }

    /// <summary>The ink at a point, from 0 to 1.</summary>
    public float At(Vector2 point) => point is { X: >= 0 and < 1, Y: >= 0 and < 1 }
        ? _ink[(int)(point.Y * (_ink.GetLength(0) - 1)), (int)(point.X * (_ink.GetLength(1) - 1))] / 255f
        : 0;
}
