using VideoDenoise.Filters.Tests.Papers;

namespace VideoDenoise.Filters.Tests.Chains;

public class YuvTests
{
    public static TheoryData<int, int, int> Shapes =>
        new() { { 0, 0, 8 }, { 1, 0, 10 }, { 1, 1, 8 }, { 1, 1, 16 }, { 2, 0, 8 }, { 2, 2, 12 }, { 0, 1, 8 } };

    [Theory]
    [InlineData("Bt601", "bt601", true)]
    [InlineData("Bt709", "bt709", true)]
    [InlineData("Bt709", "bt709", false)]
    [InlineData("Bt2020", "bt2020", true)]
    [InlineData("Smpte240M", "smpte240m", true)]
    [InlineData("Fcc", "fcc", false)]
    public void Colours_convert_as_ffmpeg_converts_them(string matrix, string ffmpegName, bool limited)
    {
        Image rgb = Image.Noisy(new(32, 16, Layout.Rgb), impulses: 1);
        byte[] packed = [.. Enumerable.Range(0, 3 * 32 * 16).Select(i => (byte)rgb[i % 3, i / 3 % 32, i / 96])];
        byte[] planes = Programs.Run(new("ffmpeg", [
            "-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "32x16", "-i", "-",
            "-vf", $"scale=out_color_matrix={ffmpegName}:out_range={(limited ? "tv" : "pc")}:flags=accurate_rnd",
                "-pix_fmt", "yuv444p", "-f", "rawvideo", "-"]), packed).Succeeded().Bytes;
        Image yuv = new(new(32, 16, Layout.Yuv) { Matrix = Enum.Parse<ColourMatrix>(matrix), LimitedRange = limited },
            [.. planes.Select(sample => (int)sample)]);

        Assert.Equal(0, rgb.Through(Yuv.FromRgb, yuv.Format).CountOff(yuv, 1));
        Assert.Equal(0, yuv.Through(Yuv.ToRgb, rgb.Format).CountOff(rgb, 2));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Chroma_is_repeated_on_the_way_out_and_averaged_on_the_way_back(int across, int down, int depth) =>
        ForEachSize(across, down, depth, (format, bits) =>
    {
        FrameFormat full = format with { ChromaShiftX = 0, ChromaShiftY = 0 };
        IYuvRows rows = Yuv.Rows(bits);
        Image ToRgb(Image image) =>
            image.Through((from, to) => rows.ToRgb(from, to, 0, format.Height), Yuv.RgbFormat(format));
        Image FromRgb(Image image, FrameFormat target) =>
            image.Through((from, to) => rows.FromRgb(from, to, null, 0, format.Height), target);

        Image yuv = Image.Noisy(format), rgb = ToRgb(yuv), back = FromRgb(rgb, full);
        Assert.Equal(
            ToRgb(
                Image.Of(
                    full, (plane, x, y) => plane == 0 ? yuv[0, x, y] : yuv[plane, x >> across, y >> down])).Samples,
                        rgb.Samples);

        int Mean(int plane, int x, int y) => (int)Math.Round((
            from row in Enumerable.Range(y << down, 1 << down).Where(row => row < format.Height)
            from column in Enumerable.Range(x << across, 1 << across).Where(column => column < format.Width)
            select back[plane, column, row]).Average());
        Assert.Equal(
            0, FromRgb(rgb, format)
                .CountOff(Image.Of(format, (plane, x, y) => plane == 0 ? back[0, x, y] : Mean(plane, x, y)), 1));
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Pixels_that_a_filter_leaves_alone_come_back_bit_for_bit_even_outside_the_rgb_gamut(int across, int down,
        int depth) => ForEachSize(across, down, depth, (format, bits) =>
    {
        Image yuv = Image.Noisy(format, impulses: 1);
        Assert.Equal(yuv.Samples, yuv.Filtered("rotf:threshold=4000", bits, threads: 2).Samples);
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_chain_on_yuv_is_that_chain_on_its_rgb(int across, int down, int depth)
    {
        const string Chain = "rotf,mbf";
        FrameFormat format = new(45, 70, Layout.Yuv,
            depth)
        { ChromaShiftX = across, ChromaShiftY = down, LimitedRange = true, Matrix = ColourMatrix.Bt709 };
        Image Converted(Image rgb) => rgb.Through(Yuv.FromRgb, format);
        Image yuv = Converted(Image.Noisy(Yuv.RgbFormat(format), impulses: 0));
        Assert.Equal(
            0, yuv.Filtered(Chain, threads: 3)
                .CountOff(Converted(yuv.Through(Yuv.ToRgb, Yuv.RgbFormat(format)).Filtered(Chain)), 1));
    }

    private static void ForEachSize(int across, int down, int depth, Action<FrameFormat, int> test) =>
        Assert.All([(1, 1), (2, 3), (17, 5), (64, 4), (533, 3), (6, 67)], size => Assert.All([128, 256, 512], bits =>
            test(
                new(size.Item1, size.Item2, Layout.Yuv,
                    depth)
                { ChromaShiftX = across, ChromaShiftY = down, LimitedRange = true }, bits)));
}
