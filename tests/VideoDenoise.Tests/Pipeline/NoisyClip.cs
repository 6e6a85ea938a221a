using System.Text;

namespace VideoDenoise.Tests.Pipeline;

/// <summary>Small grey Y4M clips, made without starting a program.</summary>
internal static class NoisyClip
{
    public const int Width = 64, Height = 48;

    public static byte[] Header(int rate = 25) =>
        Encoding.ASCII.GetBytes($"YUV4MPEG2 W{Width} H{Height} F{rate}:1 Ip A1:1 Cmono XCOLORRANGE=FULL\n");

    /// <summary>A ramp with noise and impulses, which differ with <paramref name="index"/>.</summary>
    public static byte[] Samples(int index)
    {
        Random random = new(index);
        return [.. Enumerable.Range(0, Width * Height)
            .Select(i => (byte)(random.Next(50) == 0 ? 255 : 70 + i % Width + random.Next(20)))];
    }

    public static byte[] Frames(int count, int first = 0) =>
        [.. Enumerable.Range(first, count).SelectMany(index => (byte[])[.. "FRAME\n"u8, .. Samples(index)])];

    public static string Write(string path, int frames = 5, int rate = 25)
    {
        File.WriteAllBytes(path, [.. Header(rate), .. Frames(frames)]);
        return path;
    }

    /// <summary>The whole frames of a Y4M file of this size.</summary>
    public static byte[][] Read(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        int length = "FRAME\n".Length + Width * Height;
        return [.. file[(Array.IndexOf(file, (byte)'\n') + 1)..].Chunk(length).Where(frame => frame.Length == length)
            .Select(frame => frame[^(Width * Height)..])];
    }
}
