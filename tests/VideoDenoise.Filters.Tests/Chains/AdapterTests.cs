using VideoDenoise.Filters.Tests.Papers;

namespace VideoDenoise.Filters.Tests.Chains;

/// <summary>
/// A chain on alpha, interlaced and Bayer frames gives what it gives on their parts, taken apart by hand.
/// </summary>
public class AdapterTests
{
    private const string Chain = "rotf,rlsf:radius=1,median";

    [Theory]
    [InlineData("Grey", 8)]
    [InlineData("Rgb", 16)]
    [InlineData("Yuv", 10)]
    public void Alpha_is_copied_and_takes_no_part(string layout, int depth)
    {
        Image noisy = Image.Noisy(new(23, 11, Enum.Parse<Layout>(layout), depth) { HasAlpha = true });
        Image colour =
            Image.Of(noisy.Format with { HasAlpha = false }, (plane, x, y) => noisy[plane, x, y]).Filtered(Chain);
        Assert.Equal([.. colour.Samples, .. noisy.Samples[colour.Samples.Length..]], noisy.Filtered(Chain).Samples);
    }

    [Theory]
    [InlineData(70, 9, 8)]
    [InlineData(37, 10, 12)]
    [InlineData(1, 1, 8)]
    [InlineData(3, 1, 16)]
    public void A_mosaic_is_filtered_as_its_four_colour_planes(int width, int height, int depth)
    {
        Image mosaic = Image.Noisy(new(width, height, Layout.Bayer, depth));
        Image Colour(int left, int top) => Image.Of(
            new((width + 1 - left) / 2, (height + 1 - top) / 2, Layout.Grey, depth), (_, x, y) =>
                mosaic[0, 2 * x + left, 2 * y + top]).Filtered(Chain);
        Dictionary<(int, int), Image> colours = [];
        Image expected = Image.Of(mosaic.Format, (_, x, y) =>
            (colours[(x % 2, y % 2)] = colours.GetValueOrDefault((x % 2, y % 2)) ?? Colour(x % 2, y % 2))[0, x / 2,
                y / 2]);
        Assert.Equal(expected.Samples, mosaic.Filtered(Chain).Samples);
    }

    [Theory]
    [InlineData("Rgb", 0)]
    [InlineData("Yuv", 0)]
    [InlineData("Yuv", 1)]
    public void Interlaced_frames_are_filtered_field_by_field(string layout, int chromaShift) =>
        Assert.All(Enumerable.Range(2, 10), height =>
    {
        FrameFormat format =
            new(21, height, Enum.Parse<Layout>(layout)) { ChromaShiftX = chromaShift, ChromaShiftY = chromaShift };
        Image frame = Image.Noisy(format with { Fields = FieldOrder.TopFirst });
        Image Field(int parity) => Image.Of(
            format with { Height = (height + 1 - parity) / 2 }, (plane, x, y) =>
                frame[plane, x, Math.Min(2 * y + parity, format.PlaneHeight(plane) - 1)]).Filtered(Chain);
        Image[] fields = [Field(0), Field(1)];
        Assert.Equal(Image.Of(format, (plane, x, y) => fields[y % 2][plane, x, y / 2]).Samples,
            frame.Filtered(Chain).Samples);
    });

    [Theory]
    [InlineData(8)]
    [InlineData(6)]
    public void Coming_frames_reach_a_filter_through_alpha_and_fields(int height)
    {
        FrameFormat format = new(10, height,
            Layout.Yuv)
        { ChromaShiftX = 1, ChromaShiftY = 1, Fields = FieldOrder.BottomFirst, HasAlpha = true };
        using StripeWorkers workers = new(1);
        using IFilter stage = FilterChain.Stage(new(format, workers), _ => new NextFrame());
        using PictureBuffer black = new(format);
        Image next = Image.Noisy(format),
            result = next.Through((ahead, output) => stage.Apply(black.Picture, output, [ahead]));
        Assert.Equal(1, stage.Lookahead);
        Assert.Equal(Image.Of(format, (plane, x, y) => plane == 3 ? 0 : next[plane, x, y]).Samples, result.Samples);
    }

    private sealed class NextFrame : IFilter
    {
        public int Lookahead => 1;

        public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead) => ahead[0].CopyTo(output);

        public void Dispose()
        {
        }
    }
}
