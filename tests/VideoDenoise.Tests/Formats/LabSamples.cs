namespace VideoDenoise.Tests.Formats;

/// <summary>A small file of each of a laboratory's formats, in which every frame's bytes stand as they are.</summary>
internal static class LabSamples
{
    private const string ScanImage = "SI.hChannels.channelSave = [1;2]\nSI.hRoiManager.scanFrameRate = 30";

    private static readonly double[] Seconds = [0, 0.01, 0.02, 0.03, 0.04, 0.05];

    public static TheoryData<string> Names =>
    [
        "clip.fits", "layers.fits", "clip.npy", "layers.npy", "clip.ser", "clip.seq", "old.spe", "new.spe", "clip.stk",
        "layers.tif", "layers.ome.tif", "layers-micromanager.tif", "layers-scanimage.tif",
    ];

    public static Footage FootageOf(string name) =>
        Footage.Noise(new(10, 4, Layout.Grey), 6).InLayers(name.StartsWith("layers", StringComparison.Ordinal) ? 2 : 1);

    /// <summary>The name of <paramref name="path"/> is one of <see cref="Names"/>.</summary>
    public static byte[] Write(string path)
    {
        Footage clip = FootageOf(Path.GetFileName(path));
        byte[]? foreign = Path.GetFileName(path) switch
        {
            "clip.ser" => LabWriters.Ser(clip, Seconds),
            "clip.seq" => LabWriters.Seq(clip, Seconds),
            "old.spe" => LabWriters.Spe(6, null, clip),
            "new.spe" => LabWriters.Spe(6, Seconds, clip),
            "clip.stk" => LabWriters.Stk(clip, Seconds),
            "layers-micromanager.tif" => LabWriters.MicroManager(clip),
            "layers-scanimage.tif" => LabWriters.ScanImage(clip, ScanImage),
            _ => null,
        };
        if (foreign is null)
        {
            clip.Write(path);
            return File.ReadAllBytes(path);
        }

        File.WriteAllBytes(path, foreign);
        return foreign;
    }
}
