namespace VideoDenoise.Tests.Formats;

public class HeaderlessTests : FolderTests
{
    private static readonly Footage Clip = Footage.Noise(new(6, 4, Layout.Grey, 16), 4);

    [Fact]
    public void Every_type_is_read_as_NumPy_wrote_it()
    {
        string[] types = ["uint8", "int8", "uint16", "uint16be", "int16le", "uint32", "int32be", "float32", "float64be"];
        Python($"""
            for name in '{string.Join(' ', types)}'.split():
                dtype = np.dtype(name.rstrip('lbe')).newbyteorder('>' if name.endswith('be') else '<')
                data = (np.arange(120).reshape(5, 4, 6) - (0 if name[0] == 'u' else 50)).astype(dtype)
                data.tofile(name + '.raw'), np.save(name + '.npy', data)
            """);

        Assert.All(types, type =>
        {
            Footage expected = Footage.Read(Folder[$"{type}.npy"], 2), read =
                Footage.Read(Folder[$"{type}.raw"], 2, raw: $"6x4:{type}");
            Assert.Equal((expected.Format, 5, null), (read.Format, read.Info.FrameCount, read.Damage));
            Assert.Equal(expected.Frames, read.Frames);
        });
    }

    [Fact]
    public void A_length_that_is_no_whole_frames_casts_doubt_on_the_size()
    {
        Assert.Contains("--raw 5x4:uint16 is wrong", Footage.Read(Save("in.bin", Clip.Bytes), raw: "5x4:uint16").Damage);
        Assert.Contains("has 192 bytes",
            Assert.Throws<DenoiseException>(() => Footage.Read(Folder["in.bin"], raw: "600x400:uint16")).Message);
    }

    [Theory]
    [InlineData("6x4"), InlineData("0x4:uint8"), InlineData("6x40000:uint8"), InlineData("6x4:u8"),
        InlineData("6x4:float16")]
    public void A_layout_that_is_none_is_refused(string layout) =>
        Assert.Contains(
            "WxH:TYPE", Assert.Throws<UsageException>(() => new DenoiseJob("in", null) { Raw = layout }).Message);

    [Fact]
    public void A_file_with_a_header_is_refused_as_the_input_and_read_as_the_dark_clip()
    {
        string dark = Save("dark.tif", Clip with { Frames = [new byte[48]] });

        Footage.Copy(new(Save("in.raw", Clip.Bytes), Folder["out.npy"]) { Raw = "6x4:uint16", Dark = dark });

        Assert.Equal(Clip.Frames, Footage.Read(Folder["out.npy"]).Frames);
        Assert.Throws<UsageException>(() => Footage.Read(dark, raw: "6x4:uint16"));
    }

    [Fact]
    public void Standard_input_is_read_to_its_last_whole_frame()
    {
        string[] arguments =
            ["denoise", "-", "--raw", "6x4:uint16", "--filter", "none", "--start", "1", "-o", Folder["out.npy"]];

        Outcome outcome = Programs.Run(new(Programs.ToolPath, arguments), Clip.Bytes[..^1]);

        Assert.Equal(3, outcome.ExitCode);
        Assert.Equal(Clip.Frames[1..3], Footage.Read(Folder["out.npy"]).Frames);
    }
}
