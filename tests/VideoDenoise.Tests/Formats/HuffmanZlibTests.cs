using System.Buffers;
using System.IO.Compression;
using System.Numerics;
using VideoDenoise.Formats.Compression;

namespace VideoDenoise.Tests.Formats;

/// <summary>Holds our compressor to .NET's zlib, which also checks the codes and the checksum.</summary>
public class HuffmanZlibTests
{
    private static readonly int[] Lengths = [.. Enumerable.Range(0, 40), 131_071, 131_072, 131_073, 400_000];

    [Theory]
    [InlineData("white")]
    [InlineData("random")]
    [InlineData("halving")]
    [InlineData("misleading")]
    public void Any_bytes_come_back(string kind) => Assert.All(Lengths, length =>
    {
        byte[] data = Bytes(kind, length);
        using ZLibStream zlib = new(new MemoryStream(Compress(data)), CompressionMode.Decompress);
        using MemoryStream back = new();
        zlib.CopyTo(back);
        Assert.True(data.AsSpan().SequenceEqual(back.ToArray()));
    });

    [Theory]
    [InlineData("random", 8)]
    [InlineData("halving", 2)]
    public void It_takes_little_more_than_the_entropy(string kind, double bitsEach) =>
        Assert.InRange(Compress(Bytes(kind, 400_000)).Length * 8.0 / 400_000, bitsEach - 0.02, bitsEach + 0.1);

    private static byte[] Bytes(string kind, int length)
    {
        Random random = new(length);
        return [.. Enumerable.Range(0, length).Select(i => (byte)(kind switch
        {
            "white" => 255,
            "random" => random.Next(256),

            // Each value is half as likely as the last, which asks for codes that are too long.
            "halving" => BitOperations.TrailingZeroCount(random.Next()),

            // The bytes that are sampled are unlike the others, which then all get the longest codes.
            _ => i % 131_072 % 7 == 0 ? BitOperations.TrailingZeroCount(random.Next()) : random.Next(100, 256),
        }))];
    }

    private static byte[] Compress(byte[] data)
    {
        ArrayBufferWriter<byte> packed = new();
        HuffmanZlib.Compress(data, packed);
        return packed.WrittenSpan.ToArray();
    }
}
