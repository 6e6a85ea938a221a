using System.Diagnostics;

namespace VideoDenoise.Sample;

/// <summary>Writes frames of linear light as H.264, through FFmpeg.</summary>
internal sealed class Encoder(string path, int width, int height, int rate, params string[] quality) : IDisposable
{
    private readonly Process _ffmpeg = Process.Start(new ProcessStartInfo("ffmpeg", [
        "-v", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", $"{width}x{height}", "-r", $"{rate}", "-i",
        "-",
        "-vf", "scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p", "-colorspace", "bt709",
        "-color_primaries", "bt709", "-color_trc", "bt709",
        "-c:v", "libx264", "-preset", "slow", .. quality, "-movflags", "+faststart", "file:" + path,
    ])
    { RedirectStandardInput = true })!;

    public void Write(Vector3[] light) =>
        _ffmpeg.StandardInput.BaseStream.Write(
            [.. light.SelectMany(pixel => new[] { Encode(pixel.X), Encode(pixel.Y), Encode(pixel.Z) })]);

    public bool Finish()
    {
        _ffmpeg.StandardInput.Close();
        _ffmpeg.WaitForExit();
        return _ffmpeg.ExitCode == 0;
    }

    public void Dispose() => _ffmpeg.Dispose();

    // The sRGB curve.
    private static byte Encode(float light) =>
        (byte)Math.Clamp(255 * (light < 0.0031308f ? 12.92f * light : 1.055f * Pow(light, 1 / 2.4f) - 0.055f) + 0.5f, 0,
            255);
}
