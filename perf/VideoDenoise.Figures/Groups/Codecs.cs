using System.Diagnostics;
using OpenCvSharp;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Figures.Groups;

internal sealed class Codecs : IFigureGroup
{
    private const int Side = 1024;

    private static readonly (string Extension, Layout Layout, int Bits)[] Images =
    [
        (".png", Layout.Grey, 12), (".png", Layout.Rgb, 8), (".jpg", Layout.Grey, 8), (".jpg", Layout.Rgb, 8),
        (".bmp", Layout.Grey, 8), (".bmp", Layout.Rgb, 8),
    ];

    public string Name => "codecs";

    public string Title => "Images beside OpenCV, and HDF5 beside h5py: noisy 1024x1024 frames";

    public IEnumerable<Figure> Measure(Bench bench) => [.. Images.SelectMany(image => Race(bench, image)), .. Hdf5(bench)];

    private static IEnumerable<Figure> Race(Bench bench, (string Extension, Layout Layout, int Bits) image)
    {
        (string extension, Layout layout, int bits) = image;
        using Frame frame = Noisy(new(Side, Side, layout, bits)), read = new(frame.Picture.Format);
        using StillEncoder encoder = new("image" + extension, frame.Picture.Format);
        using Mat pixels = new();
        byte[] file = Theirs();
        byte[] Theirs()
        {
            Mats.Merge(frame.Picture, pixels);
            return pixels.ImEncode(extension);
        }

        string name = $"{bits}-bit {(layout == Layout.Grey ? "grey" : "RGB")} `{extension}`";
        yield return Ratio(bench, $"writing {name}", () => encoder.Encode(frame), () => Theirs());
        yield return Ratio(bench, $"reading {name}",
            () =>
            {
                using var decoded = StillPixels.Decode(name, file);
                decoded.CopyTo(read.Picture);
            },
            () =>
            {
                using Mat decoded = Cv2.ImDecode(file, ImreadModes.Unchanged);
                Mats.Split(decoded, read.Picture);
            });
    }

    private static IEnumerable<Figure> Hdf5(Bench bench)
    {
        int frames = bench.Quick ? 30 : 300;
        string input = bench.Scratch("in.h5"), output = bench.Scratch("out.h5");
        Job Python(string code) => new("/usr/bin/python3", "-c", $"import h5py, numpy, sys\n{code}", input);
        Python($"""
            frame = numpy.random.default_rng(1).poisson(200, ({Side}, {Side})).astype('u2')
            with h5py.File(sys.argv[1], 'w') as f:
                data = f.create_dataset('data', ({frames}, {Side}, {Side}), 'u2', chunks=(1, 256, 256), compression=1, shuffle=True)
                for i in range({frames}): data[i] = frame
            """).Run();
        Job Copy(int count) =>
            bench.Tool("denoise", input, "--filter", "none", "--frames", $"{count}", "-o", output, "--overwrite");

        yield return Figure.Ratio("reading Deflate chunks, over h5py", bench.Race(
            bench.Tool("denoise", input, "--filter", "none", "--discard"),
            Python("for frame in h5py.File(sys.argv[1])['data']: pass"), rounds: 3), must: null, aim: 1);
        (double tenth, double all) = (Copy(frames / 10).PeakMegabytes(), Copy(frames).PeakMegabytes());
        yield return Figure.AtMost(
            "peak memory from HDF5 to HDF5, over a tenth of the frames", all / tenth, 1.1, 1, "x", $"{all:F0} MB");
    }

    // The library's code is optimised only once it has run for a while.
    private static Figure Ratio(Bench bench, string name, Action ours, Action theirs)
    {
        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 1000;)
        {
            ours();
        }

        double[] ms = bench.Alternate(21, () => Milliseconds(ours), () => Milliseconds(theirs));
        return Figure.AtMost(name, ms[0] / ms[1], must: null, aim: 1, "x", $"{ms[0]:F1} ms over {ms[1]:F1} ms");
    }

    private static double Milliseconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static Frame Noisy(FrameFormat format)
    {
        Frame frame = new(format);
        Random random = new(1);
        for (int row = 0; row < format.PlaneCount * Side; row++)
        {
            for (int x = 0; x < Side; x++)
            {
                double level = 0.5 + 0.3 * Math.Sin(x / 40.0) * Math.Cos(row / 60.0) + 0.06 * (random.NextDouble() - 0.5);
                frame.Picture.Set(row / Side, x, row % Side, (int)(level * format.MaxValue));
            }
        }

        return frame;
    }
}
