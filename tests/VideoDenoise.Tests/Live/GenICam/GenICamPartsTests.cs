using System.Runtime.InteropServices;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.GenICam;
using VideoDenoise.Live.Sources;

namespace VideoDenoise.Tests.Live.GenICam;

public sealed class GenICamPartsTests
{
    [Theory]
    [InlineData("Mono12p", 0x010C0047, "BC3A12", new[] { 0xABC, 0x123 })]
    [InlineData("Mono12Packed", 0x010C0006, "AB3C12", new[] { 0xABC, 0x123 })]
    [InlineData("Mono10p", 0x010A0046, "FF07002080", new[] { 0x3FF, 0x001, 0x200, 0x200 })]
    [InlineData("Mono10Packed", 0x010C0004, "80EDFF", new[] { 0x201, 0x3FE })]
    [InlineData("Mono14", 0x01100025, "FF3F0201", new[] { 0x3FFF, 0x102 })]
    public void Known_bytes_give_known_samples(string name, uint code, string bytes, int[] samples)
    {
        const int Repeats = 19;
        byte[] buffer = Convert.FromHexString(string.Concat(Enumerable.Repeat(bytes, Repeats)));

        int[] unpacked = Unpack(GenICamPixels.Of(name, code, samples.Length, Repeats)!, buffer, 0);

        Assert.Equal(Enumerable.Repeat(samples, Repeats).SelectMany(row => row), unpacked);
    }

    [Theory]
    [InlineData("Mono10p", 10, 10), InlineData("BayerRG12p", 12, 12), InlineData("Mono12", 12, 16)]
    [InlineData("BayerGB10Packed", 10, 12), InlineData("Mono12Packed", 12, 12)]
    public void Any_width_is_unpacked_with_or_without_padding_and_a_short_frame_is_not(string name, int depth, int bits)
    {
        Random random = new(bits);
        foreach ((int width, int padding) in Enumerable.Range(1, 40).SelectMany(w => new[] { (w, 0), (w, 5) }))
        {
            GenICamPixels pixels = GenICamPixels.Of(name, (uint)bits << 16, width, 3)!;
            int[] samples = [.. Enumerable.Range(0, 3 * width).Select(_ => random.Next(1 << depth))];
            byte[] Stored(int[] run) => name.EndsWith('d') ? InPairs(run, depth - 8) : LowBitFirst(run, bits);
            byte[] buffer = padding == 0
                ? Stored(samples)
                : [.. samples.Chunk(width).SelectMany(row => Stored(row).Concat(new byte[padding])).SkipLast(padding)];

            Assert.Equal(depth, pixels.Format.BitDepth);
            Assert.Equal(samples, Unpack(pixels, buffer, padding));
            Assert.Empty(Unpack(pixels, buffer[..^1], padding));
        }
    }

    [Theory]
    [InlineData("RGB8", "010402050306"), InlineData("RGB8Packed", "010402050306"), InlineData("BGR8", "030602050104")]
    public void Colours_go_to_their_planes(string name, string planes)
    {
        GenICamPixels pixels = GenICamPixels.Of(name, 24 << 16, 2, 1)!;
        using Frame frame = new(pixels.Format);

        Assert.True(pixels.Unpack([1, 2, 3, 4, 5, 6], 0, frame.Picture));
        Assert.Equal(planes, Convert.ToHexString(frame.Bytes));
    }

    [Theory]
    [InlineData("BayerRG8", "Rggb"), InlineData("BayerGR8", "Grbg")]
    [InlineData("BayerGB8", "Gbrg"), InlineData("BayerBG8", "Bggr")]
    public void A_mosaic_is_named_by_its_first_row(string name, string pattern) =>
        Assert.Equal(pattern, $"{GenICamPixels.Of(name, 8 << 16, 2, 2)!.Format.Pattern}");

    [Theory]
    [InlineData("YUV422_8", 16), InlineData("Mono8s", 8), InlineData("Mono14p", 14), InlineData("Mono10Packed", 10)]
    public void Another_format_or_one_whose_code_belies_its_name_is_not_read(string name, uint bits) =>
        Assert.Null(GenICamPixels.Of(name, bits << 16, 8, 8));

    // -1 is a broken frame.
    [Theory]
    [InlineData(0, 65_534, 65_535, 1, 2)]
    [InlineData(3, 65_533, 2)]
    [InlineData(2, 65_534, 65_537)]
    [InlineData(3, 5, -1, -1, 9)]
    [InlineData(2, -1, 5, 6, -1)]
    [InlineData(1, 900, 1, 3)]
    [InlineData(1, 0, 0, -1, 0)]
    public void Lost_frames_are_counted_once_across_wraps_and_restarts(int lost, params int[] numbers)
    {
        FrameTally tally = new(65_535);
        foreach (int number in numbers)
        {
            if (number < 0)
            {
                tally.AddBroken();
            }
            else
            {
                tally.AddWhole((ulong)number);
            }
        }

        Assert.Equal(lost, tally.Lost);
    }

    [Theory, InlineData(1e9, 32), InlineData(125e6, 32), InlineData(1e6, 32), InlineData(1e9, 48), InlineData(1e9, 64)]
    public void A_clock_that_wraps_keeps_its_own_steps(double ticksPerSecond, int bits)
    {
        CameraClock clock = new(ticksPerSecond);
        Int128 period = (Int128.One << bits) * (long)(1e9 / ticksPerSecond);
        ulong Own(int frame) => (ulong)((period + 1_000_000 * (frame - 2) + 8000) % period);

        // They all arrive in one burst.
        Assert.Equal([0, 1000, 2000, 3000], Enumerable.Range(0, 4).Select(frame => clock.Next(Own(frame), 77)));
    }

    [Fact]
    public void A_clock_that_is_reset_takes_that_step_from_the_arrivals()
    {
        CameraClock clock = new(1e9);
        (ulong Own, ulong Arrival)[] frames = [(10_000_000_000, 0), (5000, 3_000_000), (1_005_000, 3_000_000)];

        Assert.Equal([0, 3000, 4000], frames.Select(frame => clock.Next(frame.Own, frame.Arrival)));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Silence_is_a_stall_unless_the_camera_waits_for_a_trigger(bool isTriggered)
    {
        LiveRequest request = new("camera", new(), Reconnect: false, _ => { }, _ => { });
        Feed impatient = Feed.Camera with { Start = TimeSpan.FromMilliseconds(10) };
        using FeedSource source = new(request, impatient, _ => new LateCamera(isTriggered), default);
        using Frame frame = new(source.Info.Format);

        Assert.Equal(isTriggered, source.Read(frame, TestContext.Current.CancellationToken));
    }

    private static int[] Unpack(GenICamPixels pixels, byte[] buffer, int padding)
    {
        using Frame frame = new(pixels.Format);
        return pixels.Unpack(buffer, padding, frame.Picture) ? [.. MemoryMarshal.Cast<byte, ushort>(frame.Bytes)] : [];
    }

    private static byte[] LowBitFirst(int[] samples, int bits) =>
    [
        .. samples.SelectMany(sample => Enumerable.Range(0, bits).Select(bit => sample >> bit & 1))
            .Chunk(8).Select(eight => (byte)eight.Select((bit, place) => bit << place).Sum()),
    ];

    private static byte[] InPairs(int[] samples, int lowBits)
    {
        int Low(int sample) => sample & ((1 << lowBits) - 1);
        int[] Bytes(int[] pair) => pair is [var first, var second]
            ? [first >> lowBits, Low(second) << 4 | Low(first), second >> lowBits]
            : [pair[0] >> lowBits, Low(pair[0])];
        return [.. samples.Chunk(2).SelectMany(Bytes).Select(value => (byte)value)];
    }

    private sealed class LateCamera(bool isTriggered) : Camera(_ => { })
    {
        public override CameraMode Mode { get; } = new(Rate: new(1000));

        public override TimeSpan? Pause => isTriggered ? null : TimeSpan.Zero;

        protected override FrameFormat Format { get; } = new(8, 8, Layout.Grey);

        public override void Dispose()
        {
            // It holds nothing.
        }

        protected override Arrival Capture(Frame frame, out ulong? number, CancellationToken cancellation)
        {
            number = null;
            cancellation.WaitHandle.WaitOne(isTriggered ? TimeSpan.FromSeconds(0.3) : Pipeline.Waiting.Limit);
            cancellation.ThrowIfCancellationRequested();
            return Arrival.Frame;
        }
    }
}
