namespace VideoDenoise.Tests.Formats;

/// <summary>Signed, 32-bit and float samples.</summary>
public class SampleTypeTests : FolderTests
{
    private static readonly (SampleType Type, int Bits)[] Types =
    [
        (SampleType.Signed, 8), (SampleType.Signed, 16), (SampleType.Signed, 32), (SampleType.Unsigned, 32),
        (SampleType.Float, 32),
    ];

    private static IEnumerable<FrameFormat> Formats =>
        from type in Types
        from layout in (Layout[])[Layout.Grey, Layout.Rgb]
        select new FrameFormat(21, 5, layout, type.Bits) { SampleType = type.Type };

    [Theory, InlineData("tif"), InlineData("btf"), InlineData("ome.tif"), InlineData("fits"), InlineData("npy")]
    public void Every_bit_pattern_passes_through(string extension) => Assert.All(Formats, format =>
    {
        var clip = Footage.Noise(format);
        string name = $"{format.SampleName} {format.Layout}.{extension}";

        Footage.Copy(new(Save(name, clip), Folder[$"copy of {name}"]));

        var read = Footage.Read(Folder[$"copy of {name}"]);
        Assert.Equal(format, read.Format);
        Assert.Equal(clip.Frames, read.Frames);
    });
}
