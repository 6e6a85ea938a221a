using VideoDenoise.Filters.Papers.Rlsf;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Tests.Papers;

/// <summary>
/// Holds every vector width of every catalogue filter that has a scalar definition to that definition.
/// </summary>
public class KernelTests
{
    private static readonly int[] Widths = [128, 256, 512];

    // These pick among samples or take a mean of whole numbers, and so have no rounding to differ in.
    private static readonly string[] Exact = ["median", "vmf", "mvmf", "rvmf", "rotf"];

    public static TheoryData<string> Filters =>
        [.. Catalogue.Filters.Where(filter => filter.Scalar is not null).Select(filter => filter.Name)];

    public static TheoryData<string> Settings =>
    [
        .. Enumerable.Range(1, 8).Select(k => $"rotf:k={k}:threshold={15 * k}"),
        "rotf:threshold=5", "rotf:threshold=4000",
        .. Enumerable.Range(1, 9).Select(alpha => $"rlsf:radius={1 + alpha % 3}:alpha={alpha}"),
        .. Enum.GetNames<Kernel>().Select(kernel => $"rlsf:radius=2:sigma=40:kernel={kernel}"),
        "rlsf:radius=10",  "rlsf:radius=1:sigma=0.01",
        "rlsf:radius=1:alpha=9:sigma=1000:kernel=gaussian",
        "mbf:radius=1", "mbf:radius=4", "mbf:h=20", "mbf:h=10000",
        .. new[] { 1, 2, 5, 8 }.SelectMany(t => new[] { $"mvmf:t={t}", $"rvmf:t={t}" }),
        "fms:steps=0", "fms:steps=1", "fms:steps=23:dt=0.03125", "fms:n=1:rings=1", "fms:n=4:rings=2:steps=0",
        "fms:n=24:rings=16:steps=2",
    ];

    [Theory]
    [MemberData(nameof(Filters))]
    public void Every_width_agrees_with_the_definition_at_every_row_length(string filter)
    {
        // Each length of tail, after no whole vector and after one, for the widest vector of bytes.
        AssertAgreement(filter,
            Enumerable.Range(1, 66).Select(width => Image.Noisy(new(width, 1 + width % 3, Layout.Rgb))));
        AssertAgreement(filter,
            Enumerable.Range(1, 34).Select(width => Image.Noisy(new(width, 1 + (width - 1) % 4, Layout.Grey, 12))));
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Every_width_agrees_with_the_definition_at_every_depth_near_black_and_near_white(string filter)
    {
        foreach (int depth in new[] { 8, 10, 13, 14, 16 })
        {
            AssertAgreement(filter, [
                Image.Noisy(new(19, 18, Layout.Rgb, depth), offset: -130),
                Image.Noisy(new(19, 18, Layout.Rgb, depth), offset: 130),
                Image.Noisy(new(18, 19, Layout.Grey, depth), offset: 100),
                Image.Noisy(new(17, 9, Layout.Rgb, depth), impulses: 1)]);
        }
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Tiles_leave_no_seam(string filter) =>
        AssertAgreement(filter,
            [Image.Noisy(new(Tile.MaxWidth + 21, 5, Layout.Rgb)), Image.Noisy(new(5, 290, Layout.Rgb))]);

    [Theory]
    [MemberData(nameof(Settings))]
    public void Every_width_agrees_with_the_definition_for_every_setting(string filter) =>
        AssertAgreement(filter, [Image.Noisy(new(35, 12, Layout.Rgb)), Image.Noisy(new(20, 17, Layout.Grey, 16))]);

    // With next to no threshold, eight pixels in nine are impulses, and many have no clean neighbour.
    [Fact]
    public void An_impulse_among_impulses_takes_the_pixel_with_the_smallest_sum()
    {
        Random random = new(1);
        AssertAgreement("rotf:k=3:threshold=0.01",
            [Image.Of(new(70, 20, Layout.Rgb, 12), (_, _, _) => random.Next(4096))]);
    }

    // Bounds settle the smooth rows, and give way to ranks in the grainy ones.
    [Theory]
    [InlineData("rotf:k=1:threshold=20")]
    [InlineData("rotf")]
    [InlineData("rotf:k=3:threshold=60")]
    [InlineData("rotf:k=4:threshold=80")]
    [InlineData("rotf:k=5:threshold=100")]
    public void Smooth_and_grainy_rows_in_turn_are_judged_as_the_definition_does(string filter)
    {
        Random random = new(3);
        int Level(int _, int x, int y) =>
            random.Next(40) == 0 ? random.Next(256) : 60 + x + random.Next(y / 11 % 3 == 1 ? 70 : 5);
        AssertAgreement(filter, [Image.Of(new(90, 70, Layout.Rgb), Level), Image.Of(new(90, 70, Layout.Grey), Level)]);
    }

    // Among this many pixels, some come nearer to the threshold than fixed point can tell.
    [Theory]
    [InlineData("rotf:threshold=5")]
    [InlineData("rotf:k=4:threshold=60")]
    [InlineData("rotf:k=6:threshold=90")]
    public void A_pixel_at_the_threshold_is_judged_as_the_definition_does(string filter) => AssertAgreement(filter, [
        Image.Noisy(new(100, 100, Layout.Rgb)),
        Image.Noisy(new(100, 100, Layout.Rgb, 16)),
        Image.Noisy(new(100, 100, Layout.Grey, 16))]);

    // Where the last weight vanishes, the definition jumps from a mean to the median. So the bound is on where it jumps.
    [Fact]
    public void Where_weights_vanish_rlsf_gives_what_a_sigma_within_a_hundredth_of_a_level_would()
    {
        Image[] images = [Image.Noisy(new(35, 12, Layout.Rgb)), Image.Noisy(new(20, 17, Layout.Grey, 16))];
        string[] sigmas = ["3.99", "4", "4.01"];
        foreach (Image noisy in images)
        {
            Image[] expected = [.. sigmas.Select(sigma => noisy.ByDefinition($"rlsf:radius=2:sigma={sigma}"))];
            AssertWithin("rlsf:radius=2:sigma=4", noisy, expected);
        }
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void The_result_is_the_same_on_any_number_of_threads(string filter)
    {
        Image noisy = Image.Noisy(new(2 * Tile.MaxWidth, 70, Layout.Rgb));
        Image alone = noisy.Filtered(filter);
        Assert.All([2, 3, 16], threads => Assert.Equal(0, alone.CountOff(noisy.Filtered(filter, threads: threads), 0)));
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Grey_gives_the_same_result_as_its_rgb_copy(string filter) => Assert.All([8, 12, 16], depth =>
    {
        Image grey = Image.Noisy(new(120, 50, Layout.Grey, depth));
        Image AsRgb(Image image) => Image.Of(image.Format with { Layout = Layout.Rgb }, (_, x, y) => image[0, x, y]);
        Assert.Equal(0, AsRgb(grey.Filtered(filter)).CountOff(AsRgb(grey).Filtered(filter), 0));
    });

    [Theory]
    [MemberData(nameof(Filters))]
    public void A_flat_picture_stays_as_it_is(string filter) => Assert.All([0, 1, 40001, 65535], level =>
    {
        Image flat = Image.Of(new(37, 19, Layout.Rgb, 16), (_, _, _) => level);
        Assert.Equal(0, flat.CountOff(flat.Filtered(filter), 0));
    });

    [Theory]
    [MemberData(nameof(Filters))]
    public void A_frame_allocates_nothing(string filter)
    {
        FrameFormat format = new(
            70, 40, Layout.Yuv)
        { ChromaShiftX = 1, ChromaShiftY = 1, HasAlpha = true, Fields = FieldOrder.TopFirst };
        using StripeWorkers workers = new(1);
        using IFilter stage = new FilterChain(filter).Build(new(format, workers)).Single();
        Image.Noisy(format).Through((input, output) =>
        {
            stage.Apply(input, output, []);
            long before = GC.GetAllocatedBytesForCurrentThread();
            stage.Apply(input, output, []);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        });
    }

    private static void AssertAgreement(string filter, IEnumerable<Image> images)
    {
        foreach (Image noisy in images)
        {
            AssertWithin(filter, noisy, [noisy.ByDefinition(filter)]);
        }
    }

    // No sample may be further from those expected than one step, or than a quarter of an 8-bit level if that is more.
    private static void AssertWithin(string filter, Image noisy, Image[] expected)
    {
        double tolerance = Exact.Contains(filter.Split(':')[0]) ? 0 : Math.Max(1, noisy.Format.Level() / 4);
        int[] least = [.. noisy.Samples.Select((_, i) => expected.Min(image => image.Samples[i]))];
        int[] most = [.. noisy.Samples.Select((_, i) => expected.Max(image => image.Samples[i]))];
        foreach (int bits in Widths)
        {
            int[] actual = noisy.Filtered(filter, bits).Samples;
            int worst = actual.Select((sample, i) => Math.Max(least[i] - sample, sample - most[i])).Max();
            Assert.True(worst <= tolerance, $"{filter} at {bits} bits is off by {worst} on {noisy.Format}.");
        }
    }
}
