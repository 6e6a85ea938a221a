using System.Globalization;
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
        InlineData("deflate.tif")]
    public void A_spoilt_file_is_read_or_refused(string name) => Fuzz(name, Sound(name));

    [Theory, MemberData(nameof(LabSamples.Names), MemberType = typeof(LabSamples))]
    public void So_is_a_laboratory_file(string name) => Fuzz(name, LabSamples.Write(Folder[name]));

    private void Fuzz(string name, byte[] sound)
    {
        HashSet<string> outcomes = [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            string path = Save(name, Spoil(sound, new(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => Footage.Read(path));

            Assert.True(error is null or DenoiseException, $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostAllocated,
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
            _ => File.ReadAllBytes(Save(name, grey)),
        };
    }
}
