using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Figures.Groups;

/// <summary>
/// Long files against short ones. The largest are holes in the file, so the disk's speed plays no part.
/// </summary>
internal sealed class FileCosts : IFigureGroup
{
    private const int Longer = 10;

    public string Name => "files";

    public string Title => "Reading and writing files";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int large = bench.Quick ? 2 : 480, small = bench.Quick ? 100 : 10_000;
        string camera = Camera(bench, 1024, Longer * large), stack = Stack(bench, 1024, Longer * large);
        string length = $"{Longer * large * 2.0 * 1024 * 1024 / 1e9:0.#} GB";
        return
        [
            .. Growth(bench, $"a Photron file of {length}", Camera(bench, 1024, large), camera, "--discard"),
            .. Growth(bench, $"{Longer * small:N0} frames of 32x32, TIFF to TIFF", Stack(bench, 32, small),
                Stack(bench, 32, Longer * small), "-o", bench.Scratch("out.tif"), "--overwrite"),
            .. Laboratory(bench, "fits", small, channels: 1),
            .. Laboratory(bench, "ser", small, channels: 1),
            .. Laboratory(bench, "npy", small, channels: 1),
            .. Laboratory(bench, "ome.tif", small, channels: 2),
            Seeking(bench, $"the Photron file of {length}", camera, Longer * large),
            Seeking(bench, $"a TIFF stack of {length}", stack, Longer * large),
            Transcoding(bench),
        ];
    }

    private static Figure[] Growth(Bench bench, string what, string shorter, string longer, params string[] output)
    {
        (Job one, Job other) = (Copy(bench, shorter, output), Copy(bench, longer, output));
        (double little, double much) = (one.PeakMegabytes(), other.PeakMegabytes());
        return
        [
            Figure.AtMost($"peak memory on {what}, over a tenth of it", much / little, 1.25, 1, "x",
                $"{much:F0} MB over {little:F0} MB"),
            Figure.Ratio($"time on {what}, over a tenth of it", bench.Race(other, one, rounds: 1), 1.2 * Longer,
                Longer),
        ];
    }

    private static Figure[] Laboratory(Bench bench, string extension, int frames, int channels)
    {
        string what = $"{Longer * frames:N0} frames of 32x32 in .{extension}"
            + (channels > 1 ? $", of {channels} channels" : "");
        string longer = Written(Longer * frames);
        return
        [
            .. Growth(bench, what, Written(frames), longer, "-o", bench.Scratch($"out.{extension}"), "--overwrite"),
            Seeking(bench, what, longer, Longer * frames),
        ];

        string Written(int count)
        {
            string path = bench.Scratch($"lab-{count}.{extension}");
            ClipInfo clip = new(new(32, 32, Layout.Grey, 16), new(20_000)) { Axes = new(channels, 1) };
            using IFrameSink sink = Clips.Create(new(path, clip, _ => { }) { Overwrite = true });
            using Frame frame = new(clip.Format);
            frame.Bytes.Clear();
            for (int layer = 0; layer < channels; layer++)
            {
                sink.BeginLayer(layer);
                for (frame.Timestamp = 0; frame.Timestamp < count; frame.Timestamp++)
                {
                    sink.Write(frame, default);
                }
            }

            sink.Complete();
            return path;
        }
    }

    private static Figure Seeking(Bench bench, string what, string path, int frames)
    {
        Job From(int start) => Copy(bench, path, "--discard", "--start", $"{start}", "--frames", "1");
        return Figure.Ratio($"`--start` at the last frame of {what}, over the first",
            bench.Race(From(frames - 1), From(0), rounds: 3), 1.5, 1);
    }

    private static Figure Transcoding(Bench bench)
    {
        int frames = bench.Quick ? 4 : 300;
        (string input, string output) = (bench.Scratch("h264.mp4"), bench.Scratch("out.mp4"));
        Job.Ffmpeg("-f", "lavfi", "-i", "testsrc2=s=1280x720:r=30,noise=alls=6:allf=t", "-f", "lavfi", "-i", "sine",
            "-t", $"{frames / 30.0}", "-preset", "ultrafast", input).Run();
        Job alone = Job.Ffmpeg("-i", input, "-c:v", "libx264", "-crf", "16", "-preset", "fast", "-c:a", "copy",
            "-movflags", "+faststart", output);
        return Figure.Ratio($"H.264 to H.264 with sound, {frames} frames of 720p, over `ffmpeg` alone",
            bench.Race(Copy(bench, input, "-o", output, "--overwrite"), alone, rounds: 3), 1.25, 1.05);
    }

    private static Job Copy(Bench bench, string input, params string[] options) =>
        bench.Tool(["denoise", input, "--filter", "none", .. options]);

    private static string Camera(Bench bench, int side, int frames)
    {
        string path = RealClips.PhotronHeader(bench.Scratch($"camera-{frames}.cih"), side, frames);
        using FileStream pixels = File.Create(Path.ChangeExtension(path, ".mraw"));
        pixels.SetLength(2L * side * side * frames);
        return path;
    }

    private static string Stack(Bench bench, int side, int frames)
    {
        string path = bench.Scratch($"stack-{side}-{frames}.tif");
        FrameFormat format = new(side, side, Layout.Grey, 16);
        StackLayout layout = new(new(path, new(format, new(20_000)), _ => { }));
        using FileStream file = File.Create(path);
        file.Write(layout.Head(frames, isComplete: true));
        file.Position += frames * layout.Format.ByteCount;
        foreach (ReadOnlyMemory<byte> part in layout.Tail(frames))
        {
            file.Write(part.Span);
        }

        return path;
    }
}
