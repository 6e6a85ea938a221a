using System.Text;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Tiff;
using LibTiff = BitMiracle.LibTiff.Classic;
using Tag = BitMiracle.LibTiff.Classic.TiffTag;

namespace VideoDenoise.Tests.Formats;

public class TiffTests : FolderTests
{
    private static readonly Footage Grey = Footage.Noise(new(21, 19, Layout.Grey, 16), 4);

    /// <summary>Has LibTiff write a stack, in strips of 8 rows or tiles of 16x16.</summary>
    internal static string WriteForeign(string path, Footage footage, string mode = "w", int compression = 1,
        bool tiled = false, bool separate = false, string? description = null)
    {
        FrameFormat format = footage.Format;
        using var tiff = LibTiff.Tiff.Open(path, mode);
        for (int frame = 0; frame < footage.Frames.Count; frame++)
        {
            (Tag, object)[] tags =
            [
                (Tag.IMAGEWIDTH, format.Width), (Tag.IMAGELENGTH, format.Height), (Tag.BITSPERSAMPLE, format.BitDepth),
                (Tag.SAMPLESPERPIXEL, format.PlaneCount),
                (Tag.PHOTOMETRIC, format.Layout == Layout.Rgb ? 2 : 1), (Tag.PLANARCONFIG, separate ? 2 : 1),
                (Tag.COMPRESSION, compression), (Tag.IMAGEDESCRIPTION, description ?? ""),
                .. tiled ? [(Tag.TILEWIDTH, 16), (Tag.TILELENGTH, 16)] : new (Tag, object)[] { (Tag.ROWSPERSTRIP, 8) },
            ];
            Array.ForEach(tags, tag => tiff.SetField(tag.Item1, tag.Item2));
            Assert.True(compression != 5 || tiff.SetField(Tag.PREDICTOR, 2));
            (int width, int height) = tiled ? (16, 16) : (format.Width, 8);
            int[][] planeSets = separate ? [[0], [1], [2]] : [[.. Enumerable.Range(0, format.PlaneCount)]];
            int chunk = 0;
            foreach (int[] planes in planeSets)
            {
                for (int top = 0; top < format.Height; top += height)
                {
                    for (int left = 0; left < format.Width; left += width)
                    {
                        byte[] bytes = [.. Enumerable.Range(top, tiled ? height : Math.Min(height, format.Height - top))
                            .SelectMany(y => CameraFiles.Pack(
                            Enumerable.Range(
                                left, width).SelectMany(x =>
                                    planes.Select(
                                        plane => footage.Sample(frame, plane, x % format.Width, y % format.Height))),
                                format.BitDepth))];
                        Assert.True(
                            0 < (tiled
                                ? tiff.WriteEncodedTile(chunk++, bytes, bytes.Length)
                                : tiff.WriteEncodedStrip(chunk++, bytes, bytes.Length)));
                    }
                }
            }

            tiff.WriteDirectory();
        }

        return path;
    }

    [Theory]
    [InlineData(false, 16, "w", 1, false, false), InlineData(false, 16, "wb", 1, false, false)]
    [InlineData(false, 12, "w", 1, false, false), InlineData(false, 8, "w8", 1, true, false)]
    [InlineData(false, 16, "w", 5, false, false), InlineData(false, 16, "wb", 8, false, false)]
    [InlineData(true, 8, "w", 8, true, false), InlineData(true, 16, "w8", 32773, false, true),
        InlineData(true, 16, "wb", 1, true, true)]
    public void Another_writers_stack_is_read_whole(
        bool isColour, int depth, string mode, int compression, bool tiled, bool separate)
    {
        var stack = Footage.Noise(new(21, 19, isColour ? Layout.Rgb : Layout.Grey, depth));

        var read = Footage.Read(WriteForeign(Folder["stack.TIF"], stack, mode, compression, tiled, separate));

        Assert.Equal((stack.Format, null, false), (read.Format, read.Damage, read.Info.RateIsKnown));
        Assert.Equal(stack.Frames, read.Frames);
    }

    [Theory]
    [InlineData("Grey", 8, false, "tif"), InlineData("Grey", 12, false, "tif"), InlineData("Grey", 16, true, "btf")]
    [InlineData("Bayer", 12, false, "tif"), InlineData("Rgb", 8, true, "tif"), InlineData("Rgb", 14, false, "btf")]
    public void Our_stack_holds_the_samples_unstretched_for_any_reader(
        string layout, int depth, bool hasAlpha, string extension)
    {
        FrameFormat format = new(7, 5, Enum.Parse<Layout>(layout), depth)
        {
            HasAlpha = hasAlpha,
            Pattern = layout == "Bayer" ? BayerPattern.Grbg : default,
        };
        var stack = Footage.Noise(format, 3, new(24_000, 1001));

        Assert.Empty(stack.Write(Folder[$"stack.{extension}"]));

        var read = Footage.Read(Folder[$"stack.{extension}"]);
        Assert.Equal((stack.Format, stack.Info.Rate), (read.Format, read.Info.Rate));
        Assert.Equal(stack.Frames, read.Frames);
        using var tiff = LibTiff.Tiff.Open(Folder[$"stack.{extension}"], "r");
        Assert.Contains("finterval=0.0417083333", tiff.GetField(Tag.IMAGEDESCRIPTION)[0].ToString());
        Assert.Equal(3, tiff.NumberOfDirectories());
        byte[] row = new byte[tiff.ScanlineSize()];
        Assert.True(tiff.SetDirectory(2) && tiff.ReadScanline(row, 0));
        Assert.Equal(CameraFiles.Pack(stack.Row(2, 0), 8 * stack.Format.BytesPerSample), row);
    }

    [Theory]
    [InlineData("Rgb", 12, false, 3, 9), InlineData("Rgb", 16, true, 3, 12), InlineData("Grey", 8, true, 3, 6)]
    [InlineData("Rgb", 12, false, 1, 1), InlineData("Grey", 16, true, 1, 2)]
    public void Pixels_that_ImageJ_would_refuse_get_a_page_for_each_plane_and_are_read_back_as_they_were(
        string layout, int depth, bool hasAlpha, int frames, int pages)
    {
        var stack = Footage.Noise(new(7, 5, Enum.Parse<Layout>(layout), depth) { HasAlpha = hasAlpha }, frames);

        var read = Footage.Read(Save("stack.tif", stack));

        Assert.Equal((stack.Format, frames, null), (read.Format, read.Info.FrameCount, read.Damage));
        Assert.Equal(stack.Frames, read.Frames);
        Assert.Empty(read.Warnings);
        using var tiff = LibTiff.Tiff.Open(Folder["stack.tif"], "r");
        Assert.Equal(pages, tiff.NumberOfDirectories());
    }

    // A camera that overstates its rate, and one that keeps it but loses a burst of frames.
    [Theory]
    [InlineData("slow.tif", 4, 0, 250), InlineData("slow.ome.tif", 4, 0, 250), InlineData("gap.tif", 1, 50, 1000)]
    public void A_recording_has_the_rate_that_its_frames_came_at(string name, int step, int gap, int rate)
    {
        Footage sent = Footage.Noise(new(6, 4, Layout.Grey, 12), 10, new(1000)) with
        {
            Timestamps = [.. Enumerable.Range(0, 10).Select(frame => (long)frame * step + (frame < 5 ? 0 : gap))],
        };

        List<string> warnings = sent.Write(Folder[name], request => request with { Live = true });

        Assert.Equal(new(rate), Footage.Read(Folder[name]).Info.TrueRate);
        Assert.Equal(gap == 0, warnings.Exists(warning => warning.Contains("250 frames a second on average")));
    }

    [Fact]
    public void A_stack_that_is_cut_between_a_frames_planes_gives_its_whole_frames()
    {
        var stack = Footage.Noise(new(21, 19, Layout.Rgb, 12), 4);
        byte[] bytes = File.ReadAllBytes(Save("whole.tif", stack));
        int lastPlane = bytes.AsSpan().IndexOf(stack.Frames[3].AsSpan((int)stack.Format.PlaneOffset(2)));

        var read = Footage.Read(Save("cut.tif", bytes[..lastPlane]));

        Assert.Equal(stack.Frames[..3], read.Frames);
        Assert.Contains("should hold 4 frames, but ends after 3", read.Damage);
    }

    [Fact]
    public void Deep_RGB_stacks_with_interleaved_pages_are_still_read()
    {
        var stack = Footage.Noise(new(21, 19, Layout.Rgb, 12));
        Footage words = stack with { Info = stack.Info with { Format = stack.Format with { BitDepth = 16 } } };
        const string Description = "ImageJ=1.11a\nimages=3\nframes=3\nvideodenoise=bits=12\n";

        var read = Footage.Read(WriteForeign(Folder["old.tif"], words, description: Description));

        Assert.Equal(stack.Format, read.Format);
        Assert.Equal(stack.Frames, read.Frames);
    }

    [Theory, InlineData("finterval=2.0E-5", 50_000), InlineData("finterval=0,5\ntunit=ms", 2000)]
    [InlineData("finterval=4\ntunit=\\u00B5s", 250_000), InlineData("fps=12", 12)]
    public void ImageJs_interval_is_the_rate(string lines, int rate)
    {
        string path = WriteForeign(Folder["stack.tif"], Grey, description: $"ImageJ=1.53\nimages=4\n{lines}\n");

        Assert.Equal(new(rate), Footage.Read(path).Info.Rate);
    }

    [Fact]
    public void A_scale_in_micrometres_and_the_tags_pass_through()
    {
        ClipDetails details =
            new()
            {
                Calibration = new(new(1000, 65), new(1000, 65), 1, "micron"),
                Tags = new Dictionary<string, string> { ["artist"] = "Lab", ["comment"] = "a=b\né" }
            };
        Footage.Copy(new(Save("in.tif", Grey with { Info = Grey.Info with { Details = details } }), Folder["out.tif"]));

        ClipDetails read = Footage.Read(Folder["out.tif"]).Info.Details;

        Assert.Equal(details.Calibration, read.Calibration);
        Assert.Equal(details.Tags, read.Tags);
    }

    // 4095 frames of 1 MiB and their directories just fit in 4 GB. 65,535 small ones fit, but their directories do not.
    [Theory]
    [InlineData("big.tif", 1024, 4095, true), InlineData("big.tif", 1024, 4096, false)]
    [InlineData("big.tif", 256, 65_535, false), InlineData("big.btf", 1024, 4200, true)]
    public void Past_4_GB_a_stack_has_one_directory_unless_it_is_named_as_BigTIFF(
        string name, int side, int frames, bool listsEveryPage)
    {
        var last = Footage.Noise(new(side, side, Layout.Grey), 1);
        StackLayout layout = new(new(name, last.Info, _ => { }));
        using (FileStream file = File.Create(Folder[name]))
        {
            // All but the last page is a hole, which takes no room.
            file.Write(layout.Head(frames, isComplete: true));
            file.Position = layout.OffsetOf(frames - 1);
            file.Write(last.Frames[0]);
            foreach (ReadOnlyMemory<byte> part in layout.Tail(frames))
            {
                file.Write(part.Span);
            }
        }

        var read = Footage.Read(Folder[name], start: frames - 1);

        Assert.StartsWith(name == "big.btf" ? "BigTIFF" : "TIFF", read.Info.Details.Kind);
        Assert.Equal((frames, null), (read.Info.FrameCount, read.Damage));
        Assert.True(last.Frames[0].AsSpan().SequenceEqual(Assert.Single(read.Frames)));
        using var tiff = LibTiff.Tiff.Open(Folder[name], "r");
        Assert.Equal(listsEveryPage ? frames : 1, tiff.NumberOfDirectories());
    }

    [Fact]
    public void More_pages_than_16_bits_count_are_all_kept()
    {
        var stack = Footage.Noise(new(1, 1, Layout.Grey), 66_000);

        Assert.Equal(stack.Frames[^2..], Footage.Read(Save("long.tif", stack), start: 65_998).Frames);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_cut_stack_gives_its_whole_pages(bool isOurs)
    {
        byte[] bytes = File.ReadAllBytes(isOurs ? Save("whole.tif", Grey) : WriteForeign(Folder["whole.tif"], Grey));

        var read = Footage.Read(Save("cut.tif", bytes[..(bytes.AsSpan().IndexOf(Grey.Frames[3].AsSpan(0, 40)) + 100)]));

        Assert.Equal(Grey.Frames[..3], read.Frames);
        Assert.Contains("cut short", read.Damage);
    }

    [Fact]
    public void Pages_that_run_in_a_circle_are_read_once()
    {
        byte[] bytes = File.ReadAllBytes(WriteForeign(Folder["stack.tif"], Grey));
        int link = 4;
        for (int directory; (directory = BitConverter.ToInt32(bytes, link)) != 0;)
        {
            link = directory + 2 + 12 * BitConverter.ToUInt16(bytes, directory);
        }

        bytes.AsSpan(4, 4).CopyTo(bytes.AsSpan(link));
        var read = Footage.Read(Save("stack.tif", bytes));

        Assert.Equal(Grey.Frames, read.Frames);
        Assert.Contains("circle", read.Damage);
    }

    [Fact]
    public void What_would_be_misread_is_refused_or_pointed_out()
    {
        string nibbles = WriteForeign(Folder["4.tif"], Footage.Noise(new(8, 8, Layout.Grey, 4)));

        Assert.Contains("4-bit unsigned samples", Footage.Refusal(nibbles));
        Assert.Contains("does not start with a TIFF header",
            Footage.Refusal(Save("text.tif", Encoding.ASCII.GetBytes("not a stack at all"))));
        Assert.Contains("do not fit its 4 pages", Assert.Single(
            Footage.Read(WriteForeign(Folder["three.tif"], Grey, description: "ImageJ=1.53\nchannels=3\n")).Warnings));
    }

    [Fact]
    public void A_recording_that_is_never_closed_can_be_read()
    {
        using IFrameSink sink = Clips.Create(new(Folder["live.tif"], Grey.Info, _ => { }) { Live = true });
        Grey.WriteTo(sink);

        var read = Footage.Read(Folder["live.tif"]);

        Assert.NotEmpty(read.Frames);
        Assert.Equal(Grey.Frames[..read.Frames.Count], read.Frames);
    }
}
