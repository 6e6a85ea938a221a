using System.Runtime.InteropServices;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Stored;

/// <summary>Reads frames that a file stores as rows of whole pixels.</summary>
/// <param name="format">The frames' size and channels.</param>
/// <param name="bits">
/// What one sample takes in the file: 8, 16 or 32 (little-endian), or any other number, packed high bit first.
/// </param>
/// <param name="order">The order of a pixel's channels.</param>
/// <param name="bottomUp">Whether the last row comes first.</param>
internal sealed class Raster(FrameFormat format, int bits, ChannelOrder order = ChannelOrder.Rgb, bool bottomUp = false)
{
    private readonly Interleaver? _interleaver = format.PlaneCount > 1 ? new(format, order) : null;
    private readonly BitUnpacker? _unpacker = bits % 8 == 0 ? null : new(bits);
    private readonly ushort[] _unpacked = new ushort[bits % 8 == 0 ? 0 : format.Width * format.PlaneCount];
    private byte[] _stored = [];

    public FrameFormat Format => format;

    /// <summary>What a row takes without padding.</summary>
    public long RowBits { get; } = (long)format.Width * format.PlaneCount * bits;

    /// <summary>What a frame takes whose rows start <paramref name="strideBits"/> apart.</summary>
    public long FrameBytes(long strideBits) => (strideBits * format.Height + 7) / 8;

    public void Read(InputFile file, long offset, long strideBits, Picture picture)
    {
        long bytes = FrameBytes(strideBits);
        file.Require(offset, bytes);
        if (_interleaver is null && _unpacker is null && !bottomUp && strideBits == RowBits)
        {
            file.Read(offset, picture.GaplessBytes());
            return;
        }

        if (_stored.Length < bytes)
        {
            _stored = new byte[bytes];
        }

        file.Read(offset, _stored.AsSpan(0, (int)bytes));
        Decode(_stored, strideBits, picture);
    }

    public void Decode(ReadOnlySpan<byte> stored, long strideBits, Picture picture)
    {
        for (int row = 0; row < format.Height; row++)
        {
            int y = bottomUp ? format.Height - 1 - row : row;
            _unpacker?.Unpack(stored, row * strideBits, _unpacked);
            ReadOnlySpan<byte> pixels = _unpacker is null
                ? stored.Slice((int)(row * strideBits / 8), (int)(RowBits / 8))
                : MemoryMarshal.AsBytes(_unpacked.AsSpan());
            if (_interleaver is null)
            {
                pixels.CopyTo(picture.RowBytes(0, y));
            }
            else
            {
                _interleaver.Split(pixels, picture, y);
            }
        }
    }
}
