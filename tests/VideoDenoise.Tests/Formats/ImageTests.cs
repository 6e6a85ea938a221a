using OpenCvSharp;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Tests.Formats;

public class ImageTests : FolderTests
{
    private static readonly Footage Clip = Footage.Noise(new(9, 7, Layout.Rgb), 4);

    [Theory]
    [InlineData("png", false, 8, false), InlineData("png", false, 16, false), InlineData("png", true, 16, true)]
    [InlineData("bmp", true, 8, false), InlineData("pgm", false, 16, false), InlineData("tif", true, 12, false)]
    public void A_lossless_sequence_is_exact(string extension, bool isColour, int depth, bool hasAlpha)
    {
        var clip = Footage.Noise(new(9, 7, isColour ? Layout.Rgb : Layout.Grey, depth) { HasAlpha = hasAlpha });

        var read = Footage.Read(Save($"out/%05d.{extension}", clip));

        Assert.Equal(["out", .. Enumerable.Range(0, 3).Select(index => $"out/0000{index}.{extension}")], Names);
        Assert.Equal(clip.Format, read.Format);
        Assert.Equal(clip.Frames, read.Frames);
    }

    [Fact]
    public void Twelve_bits_keep_their_values_in_PNG_and_are_scaled_for_JPEG()
    {
        var still = Footage.Noise(new(8, 8, Layout.Grey, 12), 1);
        CameraFiles.Pack(Enumerable.Repeat(3028, 64), 16).CopyTo(still.Frames[0], 0);

        Assert.Empty(still.Write(Folder["100%done.png"]));
        Assert.Contains("12 bits become 8", Assert.Single(still.Write(Folder["still.jpg"])));

        Assert.Equal(3028, Footage.Read(Folder["100%done.png"]).Sample(0, 0, 3, 3));
        Assert.Equal(3028 * 255.0 / 4095, Footage.Read(Folder["still.jpg"]).Sample(0, 0, 3, 3), tolerance: 1);
    }

    [Fact]
    public void A_folder_is_read_in_natural_order_without_its_strays()
    {
        SaveFrames("img8.png", "IMG9.PNG", "Img10.png", "img11.Png");
        Array.ForEach(["Thumbs.db", "._img8.png", ".DS_Store", "notes.txt"], name => Save(name, [1, 2, 3]));

        Assert.All([Footage.Read(Folder.Root), Footage.Read(Folder["img%d.png"])], read =>
        {
            Assert.Equal(Clip.Frames, read.Frames);
            Assert.Empty(read.Warnings);
        });
    }

    [Fact]
    public void A_gap_and_an_image_of_another_name_are_pointed_out()
    {
        SaveFrames("cam1_001.png", "cam1_002.png", "cam1_004.png", "dark.png");

        var read = Footage.Read(Folder.Root);

        Assert.Equal(Clip.Frames[..3], read.Frames);
        Assert.Collection(read.Warnings, line => Assert.Contains("'dark.png'", line),
            line => Assert.Contains("'cam1_002.png' is followed by 'cam1_004.png'", line));
    }

    [Fact]
    public void A_frame_of_another_size_is_an_error_that_names_it()
    {
        SaveFrames("1.png", "2.png");
        Save("3.png", Footage.Noise(new(5, 5, Layout.Rgb), 1));

        Assert.Contains("3.png' is 5x5 8-bit RGB", Footage.Refusal(Folder.Root));
    }

    [Theory, InlineData("png"), InlineData("jpg")]
    public void A_cut_image_is_left_out_and_named(string extension)
    {
        Save($"%d.{extension}", Clip);
        Save($"0.{extension}", File.ReadAllBytes(Folder[$"0.{extension}"])[..^20]);

        var read = Footage.Read(Folder.Root);

        Assert.Equal([1, 2, 3], read.Timestamps);
        Assert.Contains($"0.{extension}' cannot be read", read.Damage);
    }

    [Fact]
    public void A_pattern_never_replaces_an_input_and_an_abandoned_one_leaves_nothing()
    {
        SaveFrames("01.png", "02.png");

        Assert.Contains(
            "is an input", Assert.Throws<DenoiseException>(
                () => Footage.Copy(new(Folder.Root, Folder["%02d.png"]) { Overwrite = true })).Message);
        Assert.Contains("already exists",
            Assert.Throws<DenoiseException>(() => Clip.Write(Folder["%02d.png"])).Message);
        using (IFrameSink sink = Clips.Create(new(Folder["new/%02d.png"], Clip.Info, _ => { })))
        {
            Clip.WriteTo(sink);
        }

        Assert.Equal(["01.png", "02.png"], Names);
    }

    [Fact]
    public void A_clip_does_not_fit_a_still_even_where_its_length_is_unknown()
    {
        Assert.Throws<UsageException>(() => Clip.Write(Folder["one.png"]));
        Assert.Throws<UsageException>(
            () => (Clip with { Info = Clip.Info with { FrameCount = null } }).Write(Folder["one.png"]));
        Assert.Empty(Names);
    }

    [Theory, InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6), InlineData(7), InlineData(8)]
    public void A_photo_comes_out_the_way_up_that_its_Exif_says(byte orientation)
    {
        byte[] plain = File.ReadAllBytes(Save("plain.jpg", Footage.Noise(new(9, 7, Layout.Grey), 1)));
        byte[] exif = [0xFF, 0xE1, 0, 34, .. "Exif\0\0II*\0"u8, 8, 0, 0, 0, 1, 0, 0x12, 1, 3, 0, 1, 0, 0, 0,
            orientation, .. new byte[7]];

        Footage.Copy(new(Save("photo.jpg", [.. plain[..2], .. exif, .. plain[2..]]), Folder["out.png"]));

        using Mat shown = Cv2.ImRead(Folder["photo.jpg"], ImreadModes.Grayscale),
            ours = Cv2.ImRead(Folder["out.png"], ImreadModes.Unchanged);
        Assert.Equal(0, Cv2.Norm(shown, ours));
    }

    [Fact, UsesFfmpeg]
    public void An_animated_PNG_is_not_taken_for_its_first_frame() =>
        Assert.Equal(5, Footage.Read(Make("moving.png", "-f lavfi -i testsrc=s=32x24:d=0.2 -f apng")).Frames.Count);

    private void SaveFrames(params string[] names)
    {
        foreach ((int index, string name) in names.Index())
        {
            Save(name, new Footage(Clip.Info with { FrameCount = 1 }, [Clip.Frames[index]], [0]));
        }
    }
}
