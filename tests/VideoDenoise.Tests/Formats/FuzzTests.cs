using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using System.Text;

namespace VideoDenoise.Tests.Formats;

/// <summary>
/// Spoils sound files at random. Each must then be read, or refused in words, without a large allocation. For a longer
/// run, set VIDEODENOISE_FUZZ to the number of rounds.
/// </summary>
public class FuzzTests : FolderTests
{
    private const long MostAllocated = 200 << 20;
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("VIDEODENOISE_FUZZ") ?? "400", CultureInfo.InvariantCulture);
    private static readonly long[] Extremes =
        [0, 1, 2, 8, 255, 256, 32_768, 65_535, int.MaxValue, int.MinValue, -1, long.MaxValue];
    private static readonly string[] Words =
        ["0", "-1", "99999999999999999999", "1e308", "NaN", "2147483647", "1e-9", "\n", " ", ":", "<", "&e;"];

    [Theory]
    [InlineData("plain.cine"), InlineData("packed.cine"), InlineData("shot.cih"), InlineData("shot.cihx"),
        InlineData("clip.y4m")]
    [InlineData("ours.tif"), InlineData("ours.btf"), InlineData("tiles.tif"), InlineData("lzw.tif"),
        InlineData("deflate.tif"), InlineData("zstd.tif"), InlineData("bits.tif")]
    [InlineData("still.png"), InlineData("still.bmp"), InlineData("still.jpg"), InlineData("grey.bmp")]
    public void A_spoilt_file_is_read_or_refused(string name) => Fuzz(name, Sound(name));

    [Theory, MemberData(nameof(LabSamples.Names), MemberType = typeof(LabSamples))]
    public void So_is_a_laboratory_file(string name) => Fuzz(name, LabSamples.Write(Folder[name]));

    // PureHDF reserves what an attribute claims before it finds the file too short, so no bound on that holds here.
    [Theory]
    [InlineData("earliest", ""), InlineData("earliest", "chunks=(2, 4, 5), compression='gzip', shuffle=True")]
    [InlineData("latest", "chunks=(2, 4, 5), compression='lzf'"),
        InlineData("latest", "chunks=(1, 2, 5), maxshape=(None, 4, 8)")]
    public void So_is_HDF5(string libver, string options)
    {
        Python($"""
            with h5py.File('clip.nwb', 'w', libver='{libver}') as f:
                f.create_dataset('series/data', data=np.arange(96, dtype='u2').reshape(3, 4, 8) // 9, {options})
                f['series'].attrs['neurodata_type'], f['series/timestamps'] = 'ImageSeries', [0, 0.1, 0.3]
            """);

        Fuzz("clip.nwb", File.ReadAllBytes(Folder["clip.nwb"]), mostAllocated: long.MaxValue);
    }

    [Fact]
    public void So_is_one_of_several_numbered_files()
    {
        Save("r_2.tif", Sound("ours.tif"));

        Fuzz("r_1.tif", Sound("copy.tif"), input: "r_%d.tif");
    }

    private void Fuzz(string name, byte[] sound, long mostAllocated = MostAllocated, string? input = null)
    {
        HashSet<string> outcomes = [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            byte[] spoilt = Spoil(sound, new(seed));
            Save(name, name.EndsWith(".png", StringComparison.Ordinal) ? WithChecksums(spoilt) : spoilt);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => Footage.Read(Folder[input ?? name]));

            Assert.True(error is null or DenoiseException, $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < mostAllocated,
                $"Seed {seed} allocates too much.");
            outcomes.Add(error is null ? "read" : "refused");
        }

        Assert.Equal(2, outcomes.Count);
    }

    private static byte[] Spoil(byte[] sound, Random random)
    {
        List<byte> bytes = [.. sound];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 8; changes--)
        {
            // Mostly at a byte that says something, since headers are largely zeros or blanks.
            int at = Enumerable.Range(0, 8).Select(_ => random.Next(bytes.Count - 8))
                .MinBy(place => bytes[place] is 0 or (byte)' ');
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.InsertRange(at, Encoding.ASCII.GetBytes(Words[random.Next(Words.Length)]));
                    break;
                case < 5:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                default:
                    BitConverter.GetBytes(Extremes[random.Next(Extremes.Length)]).AsSpan(0,
                        1 << random.Next(4))
                            .CopyTo(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(bytes)[at..]);
                    break;
            }
        }

        return [.. bytes];
    }

    // Or no spoilt PNG would get past them.
    private static byte[] WithChecksums(byte[] png)
    {
        for (long at = 8, end; at + 12 <= png.Length
            && (end = at + 8 + BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan((int)at))) + 4 <= png.Length; at = end + 4)
        {
            BinaryPrimitives.WriteUInt32BigEndian(
                png.AsSpan((int)end), Crc32.HashToUInt32(png.AsSpan(((int)at + 4)..(int)end)));
        }

        return png;
    }

    private byte[] Sound(string name)
    {
        Footage grey = Footage.Noise(new(8, 4, Layout.Grey, 12), 3, new(50_000)),
            colour = Footage.Noise(new(5, 9, Layout.Rgb), 2);
        Save("shot.mraw", CameraFiles.Mraw(grey, 12));
        return name switch
        {
            "plain.cine" => CameraFiles.Cine(grey, 16, [0, 2e-5, 7e-5]),
            "packed.cine" => CameraFiles.Cine(Footage.Noise(new(8, 4, Layout.Bayer, 10)), 10),
            "shot.cih" => Encoding.ASCII.GetBytes(CameraFiles.Cih(grey, 12) + "Save Step : 2\n"),
            "shot.cihx" => CameraFiles.Cihx(grey, 12),
            "tiles.tif" =>
                File.ReadAllBytes(
                    TiffTests.WriteForeign(Folder[name], Footage.Noise(new(17, 3, Layout.Grey), 2), "wb", tiled: true)),
            "lzw.tif" => File.ReadAllBytes(TiffTests.WriteForeign(Folder[name], colour, compression: 5)),
            "deflate.tif" =>
                File.ReadAllBytes(TiffTests.WriteForeign(Folder[name], colour, "w8", compression: 8, separate: true)),
            "zstd.tif" =>
                File.ReadAllBytes(TiffCompressionTests.Copy(Save("plain.tif", colour), Folder[name], "-c", "zstd:2")),
            "bits.tif" => File.ReadAllBytes(
                Folder[Python("tifffile.imwrite('bits.tif', np.eye(19, dtype=bool)); print('bits.tif')")]),
            "grey.bmp" => File.ReadAllBytes(Save(name, Footage.Noise(new(19, 9, Layout.Grey), 1))),
            "still.png" or "still.bmp" or "still.jpg" =>
                File.ReadAllBytes(Save(name, Footage.Noise(new(19, 9, Layout.Rgb), 1))),
            _ => File.ReadAllBytes(Save(name, grey)),
        };
    }
}
