namespace VideoDenoise.Tests.Formats;

/// <summary>Zstandard and 1-bit pages, as libtiff's own <c>tiffcp</c> writes them.</summary>
public class TiffCompressionTests : FolderTests
{
    [Fact]
    public void Zstandard_pages_are_exact()
    {
        Python("""
            rng = np.random.default_rng(1)
            for dtype in 'u1', 'u2', 'i4', 'f4', 'f8':
                tifffile.imwrite(dtype + '.tif', (rng.random((5, 20, 37)) * 200).astype(dtype), metadata=None)
            tifffile.imwrite('rgb.tif', rng.integers(0, 65536, (2, 20, 37, 3)).astype('u2'), photometric='rgb', metadata=None)
            tifffile.imwrite('blank.tif', np.zeros((2000, 2000), 'u2'), metadata=None)
            """);
        string[] cases =
        [
            "u1 -c zstd", "u1 -c zstd:2 -r 7", "u2 -c zstd -B", "u2 -c zstd:2 -B -8", "u2 -c zstd:2 -t -w 16 -l 16",
            "i4 -c zstd:2", "f4 -c zstd:3", "f8 -c zstd:3", "rgb -c zstd:2", "blank -c zstd -r 2000",
        ];

        Assert.All(cases, each => AssertCopyIsSame(each.Split(' ')[0], each.Split(' ')[1..]));
    }

    [Fact]
    public void A_bit_is_a_sample_of_0_or_1()
    {
        Python("""
            bits = np.random.default_rng(1).random((5, 20, 37)) < 0.3
            tifffile.imwrite('bits.tif', bits, photometric='minisblack', metadata=None)
            np.save('bits.npy', bits.astype('u1'))
            with tifffile.TiffWriter('mixed.tif') as f:
                for page in bits[0].astype('u1'), bits[1].astype('u1'), bits[2]: f.write(page, photometric='minisblack', metadata=None)
            """);
        string[] options = ["-c lzw", "-c g4", "-c g3", "-c zstd", "-c none -f lsb2msb", "-c packbits -t -w 16 -l 16"];

        Assert.Equal(Footage.Read(Folder["bits.npy"]).Frames, Footage.Read(Folder["bits.tif"]).Frames);
        Assert.All(options, each => AssertCopyIsSame("bits", each.Split(' ')));
        Assert.Contains("2 series", Footage.Refusal(Folder["mixed.tif"]));
    }

    internal static string Copy(string from, string to, params string[] options)
    {
        Assert.SkipUnless(File.Exists("/usr/bin/tiffcp"), "Debian's libtiff-tools is not installed.");
        Programs.Run(new("/usr/bin/tiffcp", [.. options, from, to])).Succeeded();
        return to;
    }

    private void AssertCopyIsSame(string name, string[] options)
    {
        var expected = Footage.Read(Folder[$"{name}.tif"]);

        var read = Footage.Read(Copy(Folder[$"{name}.tif"], Folder["copy.tif"], options));

        Assert.Equal((expected.Format, null), (read.Format, read.Damage));
        Assert.True(expected.Bytes.AsSpan().SequenceEqual(read.Bytes), "The samples differ.");
    }
}
