namespace VideoDenoise.Figures.Harness;

/// <summary>
/// Real footage with noise added, looped to any length and made once. A large frame is the footage scaled up, and a
/// small one is cut from its middle.
/// </summary>
internal sealed class RealClips(Bench bench, string footage)
{
    public const string Grain = "gaussian:sigma=10";

    public string Footage => footage;

    /// <summary>The most frames of any group, so that one file serves them all.</summary>
    public int FullHdFrames => bench.Quick ? 16 : 240;

    public int SmallFrames => bench.Quick ? 100 : 6000;

    public int GreyFrames => bench.Quick ? 16 : 256;

    /// <summary>1080p 4:2:0 Y4M.</summary>
    public string FullHd(string noise = Grain) =>
        Make("full-hd", "scale=1920:1080", "yuv420p", FullHdFrames, noise);

    /// <summary>Its first frames, without the noise.</summary>
    public string CleanFullHd(int frames) => Clean("scale=1920:1080", "yuv420p", frames, bench.Scratch("truth.y4m"));

    /// <summary>The same, seen by a camera that swings by up to 24 pixels a frame.</summary>
    public string Panning() =>
        Make("panning", "scale=2400:1350,crop=1920:1080:240+240*sin(n/10):135+135*cos(n/13)", "yuv420p", FullHdFrames, Grain);

    /// <summary>256x256 4:2:0 Y4M.</summary>
    public string Small() => Make("small", "crop=256:256", "yuv420p", SmallFrames, Grain);

    /// <summary>A square Y4M of 12-bit grey, exposed to a quarter of its range.</summary>
    public string Grey(int frames, int side = 1024) => Make(
        $"camera-{side}", $"scale=-2:{side},crop={side}:{side},format=gray12le,lut=c0=val/4", "gray12le", frames,
        "lowlight:gamma=1:electrons=800");

    /// <summary>The same as a Photron recording.</summary>
    public string Camera(int frames, int side = 1024, int loops = 1)
    {
        string clip = Grey(frames, side);
        string header = PhotronHeader(bench.Scratch("recording.cih"), side, frames * loops);
        string pixels = Path.ChangeExtension(header, ".mraw");
        Job.Ffmpeg("-stream_loop", $"{loops - 1}", "-i", clip, "-f", "rawvideo", pixels).Run();
        return header;
    }

    /// <summary>Writes the header of square 12-bit frames, and returns its path.</summary>
    public static string PhotronHeader(string path, int side, int frames)
    {
        File.WriteAllLines(path,
        [
            "Record Rate(fps) : 20000",
            $"Total Frame : {frames}",
            $"Image Width : {side}",
            $"Image Height : {side}",
            "Color Bit : 16",
            "EffectiveBit Depth : 12",
        ]);
        return path;
    }

    /// <summary>One frame of 1080p RGB.</summary>
    public Reel Still(string noise)
    {
        string path = bench.Scratch("still.png");
        Job.Ffmpeg("-i", footage, "-frames:v", "1", "-vf", "scale=1920:1080", "-pix_fmt", "rgb24", path).Run();
        return Reel.Read(path).Noisy(noise, seed: 1);
    }

    private string Clean(string shape, string pixelFormat, int frames, string path)
    {
        string[] input = ["-stream_loop", "-1", "-i", footage, "-frames:v", $"{frames}"];
        Job.Ffmpeg([.. input, "-vf", shape, "-pix_fmt", pixelFormat, "-strict", "-1", path]).Run();
        return path;
    }

    private string Make(string name, string shape, string pixelFormat, int frames, string noise)
    {
        string path = bench.Scratch($"{name}-{frames}-{string.Concat(noise.Where(char.IsLetterOrDigit))}.y4m");
        if (!File.Exists(path))
        {
            string clean = Clean(shape, pixelFormat, frames, bench.Scratch("clean.y4m"));
            bench.Tool("noise", clean, "--model", noise, "-o", path).Run();
            File.Delete(clean);
        }

        return path;
    }
}
