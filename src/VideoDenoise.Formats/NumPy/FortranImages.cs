using System.Runtime.InteropServices;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

/// <summary>
/// The images of an array whose first axis is the fastest. The file is a run for each sample of an image, which holds
/// that sample of all images. So it is read once for each block of images that fits in memory.
/// </summary>
internal sealed class FortranImages
{
    private const long MostBlockBytes = 1 << 30;
    private const int MemoryShare = 8, TileBytes = 1 << 20;

    private readonly InputFile _file;
    private readonly NpyHeader _header;
    private readonly IReadOnlyList<Axis> _axes;
    private readonly long _images;
    private readonly int _samples, _blockImages;
    private byte[]? _block, _image;
    private long? _first;

    /// <summary>A block takes up to <paramref name="room"/> bytes, or else a share of the memory.</summary>
    public FortranImages(InputFile file, NpyHeader header, ArrayShape shape, FrameFormat format, long? room = null)
    {
        (_file, _header, _axes) = (file, header, shape.Stored);
        (_images, _samples) = (Axis.Count(_axes), format.Width * format.Height * format.PlaneCount);
        if (header.End > file.Length)
        {
            throw new InvalidDataException("it is cut short, and in Fortran order each frame lies all through it");
        }

        long imageBytes = (long)_samples * Size;
        room ??= Math.Min(Allocation.Current.Memory / MemoryShare, MostBlockBytes);
        _blockImages = imageBytes <= MostBlockBytes
            ? (int)Math.Clamp(room.Value / imageBytes, 1, _images)
            : throw new InvalidDataException($"its frames are past the limit of {MostBlockBytes >> 20} MiB");
    }

    private int Size => _header.Samples.Bytes;

    /// <summary><paramref name="index"/> counts the images with the last axis fastest.</summary>
    public void Read(long index, Picture picture)
    {
        long place = 0;
        for (int axis = _axes.Count - 1; axis >= 0; axis--)
        {
            (index, long along) = Math.DivRem(index, _axes[axis].Size);
            place = place * _axes[axis].Size + along;
        }

        _block ??= new byte[_blockImages * _samples * Size];
        _image ??= new byte[_samples * Size];
        long first = place - place % _blockImages;
        if (_first != first)
        {
            _first = null;
            Gather(first, (int)Math.Min(_blockImages, _images - first));
            _first = first;
        }

        (int width, int height) = (picture.Format.Width, picture.Format.Height);
        for (int start = 0; start < _image.Length; start += width * height * Size)
        {
            Transpose(_block.AsSpan((int)(place - first) * _image.Length + start), width, height, _image.AsSpan(start), width);
        }

        _header.Samples.Decode(_image).CopyTo(picture.GaplessBytes());
    }

    private static void Transpose<T>(ReadOnlySpan<byte> from, int rows, int columns, Span<byte> to, int stride) where T : struct
    {
        ReadOnlySpan<T> source = MemoryMarshal.Cast<byte, T>(from);
        Span<T> target = MemoryMarshal.Cast<byte, T>(to);
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                target[column * stride + row] = source[row * columns + column];
            }
        }
    }

    private void Gather(long first, int count)
    {
        int runBytes = count * Size, tileRuns = Math.Clamp(TileBytes / runBytes, 1, _samples);
        byte[] tile = new byte[tileRuns * runBytes];
        for (int sample = 0; sample < _samples; sample += tileRuns)
        {
            int runs = Math.Min(tileRuns, _samples - sample), runsAtOnce = count == _images ? runs : 1;
            for (int run = 0; run < runs; run += runsAtOnce)
            {
                long offset = _header.Length + ((sample + run) * _images + first) * Size;
                _file.Read(offset, tile.AsSpan(run * runBytes, runsAtOnce * runBytes));
            }

            Transpose(tile, runs, count, _block.AsSpan(sample * Size), _samples);
        }
    }

    /// <summary>Each column becomes a row, and those lie <paramref name="stride"/> samples apart.</summary>
    private void Transpose(ReadOnlySpan<byte> from, int rows, int columns, Span<byte> to, int stride)
    {
        switch (Size)
        {
            case sizeof(byte): Transpose<byte>(from, rows, columns, to, stride); break;
            case sizeof(ushort): Transpose<ushort>(from, rows, columns, to, stride); break;
            case sizeof(uint): Transpose<uint>(from, rows, columns, to, stride); break;
            default: Transpose<ulong>(from, rows, columns, to, stride); break;
        }
    }
}
