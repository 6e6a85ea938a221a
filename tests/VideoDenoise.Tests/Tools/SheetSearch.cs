using OpenCvSharp;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Tools;

internal static class SheetSearch
{
    /// <summary>Whether a grey sheet holds a frame of a <see cref="NoisyClip"/>, however brightened.</summary>
    public static bool Shows(this Mat sheet, byte[] samples, int zoom = 1)
    {
        using Mat frame = Mat.FromPixelData(NoisyClip.Height, NoisyClip.Width, MatType.CV_8UC1, samples),
            zoomed = frame.Resize(default, zoom, zoom, InterpolationFlags.Nearest);
        using Mat likeness = sheet.MatchTemplate(zoomed, TemplateMatchModes.CCoeffNormed);
        likeness.MinMaxLoc(out double _, out double best);
        return best > 0.9999;
    }
}
