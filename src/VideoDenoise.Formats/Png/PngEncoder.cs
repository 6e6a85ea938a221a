using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Compression;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Png;

/// <summary>
/// Encodes grey or RGB pictures of one format, with or without alpha. Samples of 9 to 16 bits keep their values in
/// 16-bit words. It reuses its memory, so one thread uses it at a time.
/// </summary>
internal sealed class PngEncoder
{
    private const byte SubFilter = 1;
    private const int LongestChunk = 1 << 20;

    private readonly FrameFormat _format;
    private readonly Interleaver _interleaver;
    private readonly byte[] _row;
    private readonly byte[] _filtered;
    private readonly ArrayBufferWriter<byte> _compressed = new();
    private readonly ArrayBufferWriter<byte> _file = new();

    public PngEncoder(FrameFormat format)
    {
        if (format.Layout is not (Layout.Grey or Layout.Rgb) || !format.FitsUInt16)
        {
            throw new ArgumentException("A PNG holds grey or RGB of up to 16 bits: convert to that.", nameof(format));
        }

        _format = format;
        _interleaver = new(format, ChannelOrder.Rgb);
        _row = new byte[format.Width * PixelBytes];
        _filtered = new byte[format.Height * (1 + _row.Length)];
    }

    /// <summary>Looks for repeats, which is several times slower. It suits drawings, and gains little on noise.</summary>
    public bool FindsRepeats { get; init; }

    private int PixelBytes => _format.PlaneCount * _format.BytesPerSample;

    /// <summary>One picture as a file that is small rather than quick to make.</summary>
    public static byte[] Compact(Picture picture) =>
        new PngEncoder(picture.Format) { FindsRepeats = true }.Encode(picture).ToArray();

    /// <summary>A whole file, which lasts until the next call.</summary>
    public ReadOnlyMemory<byte> Encode(Picture picture)
    {
        for (int y = 0; y < _format.Height; y++)
        {
            Filter(RowOf(picture, y), _filtered.AsSpan(y * (1 + _row.Length), 1 + _row.Length));
        }

        _file.ResetWrittenCount();
        _file.Write(PngChunks.Signature);
        WriteHeader();
        ReadOnlySpan<byte> pixels = Compress();
        for (int at = 0; at < pixels.Length; at += LongestChunk)
        {
            PngChunks.Write(_file, "IDAT"u8, pixels.Slice(at, Math.Min(LongestChunk, pixels.Length - at)));
        }

        PngChunks.Write(_file, "IEND"u8, []);
        return _file.WrittenMemory;
    }

    private ReadOnlySpan<byte> RowOf(Picture picture, int y)
    {
        Span<byte> row = picture.RowBytes(0, y);
        if (_format.PlaneCount > 1)
        {
            _interleaver.Merge(picture, y, _row);
            row = _row;
        }

        if (_format.BytesPerSample == 1)
        {
            return row;
        }

        BinaryPrimitives.ReverseEndianness(
            MemoryMarshal.Cast<byte, ushort>(row), MemoryMarshal.Cast<byte, ushort>(_row.AsSpan()));
        return _row;
    }

    // Each byte less the same byte of the pixel to its left.
    [MethodImpl(Jit.Hot)]
    private void Filter(ReadOnlySpan<byte> row, Span<byte> line)
    {
        line[0] = SubFilter;
        Span<byte> differences = line[1..];
        int step = PixelBytes, i = step;
        row[..step].CopyTo(differences);
        for (; i + Vector<byte>.Count <= row.Length; i += Vector<byte>.Count)
        {
            (new Vector<byte>(row[i..]) - new Vector<byte>(row[(i - step)..])).CopyTo(differences[i..]);
        }

        for (; i < row.Length; i++)
        {
            differences[i] = (byte)(row[i] - row[i - step]);
        }
    }

    private void WriteHeader()
    {
        const int Colour = 2, Alpha = 4;
        Span<byte> header = stackalloc byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, _format.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], _format.Height);
        header[8] = (byte)(8 * _format.BytesPerSample);
        header[9] = (byte)((_format.Layout == Layout.Rgb ? Colour : 0) | (_format.HasAlpha ? Alpha : 0));
        PngChunks.Write(_file, "IHDR"u8, header);
    }

    private ReadOnlySpan<byte> Compress()
    {
        // Codes alone take at least a bit a byte, which is too much for a picture that is mostly flat.
        bool isFlat = _filtered.AsSpan().Count((byte)0) > _filtered.Length / 4 * 3;
        if (!FindsRepeats && !isFlat)
        {
            _compressed.ResetWrittenCount();
            HuffmanZlib.Compress(_filtered, _compressed);
            return _compressed.WrittenSpan;
        }

        using MemoryStream stream = new();
        ZLibCompressionOptions options = new()
        {
            CompressionStrategy =
                FindsRepeats ? ZLibCompressionStrategy.Default : ZLibCompressionStrategy.RunLengthEncoding,
        };
        using (ZLibStream zlib = new(stream, options, leaveOpen: true))
        {
            zlib.Write(_filtered);
        }

        return stream.GetBuffer().AsSpan(0, (int)stream.Length);
    }
}
