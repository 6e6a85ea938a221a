using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Tests.Pictures;

public class SampleRowsTests
{
    private static readonly float[] Values =
    [
        0, 1, 0.5f, 1.5f, 2.5f, 2.51f, -0.5f, -1, -2.5f, -3.7f, 127.4f, 128, -129, 255.5f, 4095.6f, 32768, -32769,
        65536, 8_388_609, 2_147_483_648, 3e9f, -3e9f, 5e9f, float.NaN, float.PositiveInfinity, float.NegativeInfinity,
    ];

    [Theory]
    [InlineData("Unsigned", 8, 1, 0, 255)]
    [InlineData("Unsigned", 12, 2, 0, 4095)]
    [InlineData("Unsigned", 16, 2, 0, 65535)]
    [InlineData("Unsigned", 32, 4, 0, uint.MaxValue)]
    [InlineData("Signed", 8, 1, -128, 127)]
    [InlineData("Signed", 16, 2, -32768, 32767)]
    [InlineData("Signed", 32, 4, int.MinValue, int.MaxValue)]
    public void Integers_are_rounded_and_clamped_at_every_length(
        string type, int bits, int bytes, long least, long greatest) => Assert.All(Enumerable.Range(1, 70), width =>
    {
        FrameFormat format = new(width, 3, Layout.Grey, bits) { SampleType = Enum.Parse<SampleType>(type) };
        using PictureBuffer buffer = new(format);
        float[] given = [.. Enumerable.Range(width, width).Select(i => Values[i % Values.Length])];
        long[] expected =
            [.. given.Select(value => float.IsNaN(value) ? 0 : (long)Math.Clamp(Math.Round(value), least, greatest))];
        byte[] untouched = new byte[width * bytes];
        float[] read = new float[width + 1];

        SampleRows.Write(given, buffer.Picture, 0, 1);
        SampleRows.Read(buffer.Picture, 0, 1, read);

        byte[] row = [.. expected.SelectMany(sample => BitConverter.GetBytes(sample)[..bytes])];
        Assert.Equal([.. untouched, .. row, .. untouched], buffer.Bytes.ToArray());
        Assert.Equal([.. expected.Select(sample => (float)sample), 0], read);
    });

    [Fact]
    public void Floats_pass_bit_for_bit()
    {
        using PictureBuffer buffer = new(new(Values.Length, 1, Layout.Grey, 32) { SampleType = SampleType.Float });
        float[] read = new float[Values.Length];

        SampleRows.Write(Values, buffer.Picture, 0, 0);
        SampleRows.Read(buffer.Picture, 0, 0, read);

        Assert.Equal(MemoryMarshal.AsBytes<float>(Values), buffer.Bytes);
        Assert.Equal(Values, read);
    }
}
