using OpenCvSharp;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Noise;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Benchmarks;

/// <summary>
/// A few frames of a slow pan over a made-up scene, under a noise model. Some filters' time depends on what they see,
/// so the scene has shading, edges, texture and grain, and is alike at every size and depth.
/// </summary>
internal sealed record Footage(FrameFormat Format, string Noise)
{
    private const int Pattern = 512;
    private const int Step = 2;

    // There and back, so that the frames loop without a cut.
    private static readonly int[] Pan = [0, 1, 2, 1];
    private static readonly Lazy<Mat> Scene = new(Paint);
    private static readonly Dictionary<Footage, PictureBuffer[]> Made = [];

    public int Pixels => Format.Width * Format.Height;

    public static void Forget() => Made.Clear();

    /// <summary>They are made once, and kept until <see cref="Forget"/>.</summary>
    public Picture[] Frames() =>
        [.. (Made[this] = Made.GetValueOrDefault(this) ?? Make()).Select(frame => frame.Picture)];

    public override string ToString() => $"{Format.Width}x{Format.Height} {Format.Layout} {Format.BitDepth}-bit";

    private PictureBuffer[] Make()
    {
        using StripeWorkers workers = new(Environment.ProcessorCount);
        using IFilter noise = new NoiseChain(Noise, seed: 1).Build(new(Format, workers)).Single();
        using PictureBuffer rgb = new(Yuv.RgbFormat(Format)), yuv = new(Format);
        using Mat tile = new(), scene = new();
        Scene.Value.ConvertTo(tile, Format.BitDepth > 8 ? MatType.CV_16U : MatType.CV_8U, Format.MaxValue);
        Cv2.CopyMakeBorder(tile, scene, 0, Format.Height, 0, Format.Width, BorderTypes.Reflect);
        return [.. Pan.Select(shift =>
        {
            using Mat view = scene[new Rect(Step * shift, 0, Format.Width, Format.Height)];
            Mats.Split(view, rgb.Picture);
            if (Format.Layout == Layout.Yuv)
            {
                Yuv.FromRgb(rgb.Picture, yuv.Picture);
            }

            PictureBuffer frame = new(Format);
            noise.Apply((Format.Layout == Layout.Yuv ? yuv : rgb).Picture, frame.Picture, []);
            return frame;
        })];
    }

    // Samples from 0 to 1: random blobs of every size, the finer the fainter, and discs for edges.
    private static Mat Paint()
    {
        Cv2.SetTheRNG(1);
        Random random = new(1);
        Mat scene = new(Pattern, Pattern, MatType.CV_32FC3, Scalar.All(0.45));
        for (int i = 0; i < 60; i++)
        {
            double grey = 0.15 + 0.5 * random.NextDouble();
            Scalar colour = new(grey + 0.2 * random.NextDouble(), grey + 0.1, grey + 0.2 * random.NextDouble());
            Cv2.Circle(scene, random.Next(Pattern), random.Next(Pattern), random.Next(4, 60), colour, Cv2.FILLED);
        }

        for (int size = 1; size <= 64; size *= 2)
        {
            using Mat blobs = new(Pattern / size, Pattern / size, MatType.CV_32FC3), layer = new();
            Cv2.Randn(blobs, Scalar.All(0), Scalar.All(0.008 * Math.Pow(size, 0.4)));
            Cv2.Resize(blobs, layer, scene.Size(), interpolation: InterpolationFlags.Cubic);
            Cv2.Add(scene, layer, scene);
        }

        Cv2.Threshold(scene, scene, 1, 1, ThresholdTypes.Trunc);
        return scene;
    }
}
