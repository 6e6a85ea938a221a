using System.Buffers.Binary;
using System.Text;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Nut;

/// <summary>Makes the headers of a NUT stream of raw frames. What it returns lasts until the next call.</summary>
internal sealed class NutWriter
{
    // Version 4 in pipe mode needs one syncpoint only. ffmpeg would remember every one for good.
    private const int Version = 4, PipeMode = 2;
    private const int TimeBits = 7, FrameCodes = 255, MostDistance = 65536;
    private const uint Polynomial = 0x04C11DB7;

    private readonly byte[] _bytes = new byte[512];
    private int _length;

    public ReadOnlySpan<byte> Start(ReadOnlySpan<byte> fourCc, int width, int height, Rational timeBase, Rational rate)
    {
        _length = 0;
        PutBytes(NutSyntax.Signature);

        int start = Begin(NutSyntax.MainHeader);
        Put(Version, 0, 1, MostDistance, 1, timeBase.Numerator, timeBase.Denominator);
        // One run fills the table of frame codes. Code 0 spells out its frame's time and size.
        const long Flags = NutSyntax.Key | NutSyntax.HasTime | NutSyntax.HasSize | NutSyntax.HasChecksum;
        Put(Flags, 6, 0, 1, 0, 0, 0, FrameCodes);
        Put(0, PipeMode);
        End(start);

        start = Begin(NutSyntax.StreamHeader);
        Put(0, 0);
        PutSized(fourCc);
        Put(0, TimeBits, 1, 0, 0, 0, width, height, 0, 0, 0);
        End(start);

        // One text field for the first stream: 2 is the signed -1 that marks text.
        start = Begin(NutSyntax.Info);
        Put(1, 0, 0, 0, 1);
        PutSized("r_frame_rate"u8);
        Put(2);
        PutSized(Encoding.ASCII.GetBytes(rate.Narrow().ToString()));
        End(start);

        start = Begin(NutSyntax.Syncpoint);
        Put(0, 0);
        End(start);
        return _bytes.AsSpan(0, _length);
    }

    public ReadOnlySpan<byte> Frame(long time, long bytes)
    {
        _length = 0;
        Put(0, time + (1 << TimeBits), bytes);
        PutChecksum(0);
        return _bytes.AsSpan(0, _length);
    }

    // Our packets are under 128 bytes, so one byte is left for the length.
    private int Begin(ulong code)
    {
        BinaryPrimitives.WriteUInt64BigEndian(_bytes.AsSpan(_length), code);
        return _length += sizeof(ulong) + 1;
    }

    private void End(int start)
    {
        PutChecksum(start);
        _bytes[start - 1] = (byte)(_length - start);
    }

    private void Put(params ReadOnlySpan<long> numbers)
    {
        foreach (long number in numbers)
        {
            for (int shift = (int)long.Log2(number) / 7 * 7; shift >= 0; shift -= 7)
            {
                _bytes[_length++] = (byte)(number >> shift & 0x7F | (shift > 0 ? 0x80L : 0));
            }
        }
    }

    private void PutSized(ReadOnlySpan<byte> bytes)
    {
        Put(bytes.Length);
        PutBytes(bytes);
    }

    private void PutBytes(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_bytes.AsSpan(_length));
        _length += bytes.Length;
    }

    private void PutChecksum(int start)
    {
        uint sum = 0;
        foreach (byte next in _bytes.AsSpan(start.._length))
        {
            sum ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                sum = sum << 1 ^ (sum >> 31) * Polynomial;
            }
        }

        BinaryPrimitives.WriteUInt32BigEndian(_bytes.AsSpan(_length), sum);
        _length += NutSyntax.ChecksumBytes;
    }
}
