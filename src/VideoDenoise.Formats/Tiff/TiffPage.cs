using System.Buffers;
using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>
/// One page's pixels, which are stored in chunks: strips or tiles, of whole pixels or of one channel each.
/// </summary>
internal sealed class TiffPage
{
    private const int Uncompressed = 1, Jpeg = 7, Zstd = 50000, Separate = 2, PaletteSize = 256;

    private readonly TiffFile _file;
    private readonly TiffDirectory _tags;
    private readonly FrameFormat _stored;
    private readonly int _bits, _chunkWidth, _chunkHeight, _planes;
    private readonly bool _isTiled, _isRaw;
    private readonly long[] _offsets, _sizes;
    private readonly long _compression;

    /// <summary>
    /// With <paramref name="showsPalette"/> a palette becomes RGB. Without it, its indices are the samples.
    /// </summary>
    public TiffPage(TiffFile file, TiffDirectory tags, bool showsPalette)
    {
        _file = file;
        _tags = tags;
        long width = tags.Number(TiffTag.Width);
        long height = tags.Number(TiffTag.Height);
        long channels = tags.Number(TiffTag.Channels, 1);
        if (width is < 1 or > Limits.FrameSide || height is < 1 or > Limits.FrameSide)
        {
            throw new InvalidDataException(
                $"a page claims {width}x{height} pixels, but each side must be 1 to {Limits.FrameSide}");
        }

        long compression = _compression = tags.Number(TiffTag.Compression, Uncompressed);
        Photometric = (Photometric)tags.Number(TiffTag.Photometric, channels >= 3 ? 2 : 1);
        (_bits, Samples) = SamplesOf(tags, file.IsBigEndian);
        Layout layout = (Photometric, channels) switch
        {
            (Photometric.WhiteIsZero or Photometric.BlackIsZero, 1 or 2) or (Photometric.Palette, 1) => Layout.Grey,
            (Photometric.Rgb, 3 or 4) => Layout.Rgb,
            (Photometric.YCbCr, 3) when compression == Jpeg => Layout.Rgb,
            _ => throw new NotSupportedException($"{channels} channels in colour model {(int)Photometric}"),
        };
        _stored = new((int)width, (int)height, layout, Math.Clamp(_bits, 8, 32))
        {
            SampleType = Samples.Type,
            HasAlpha = channels % 2 == 0,
        };
        Palette = Photometric == Photometric.Palette && showsPalette ? ReadPalette() : null;
        Format = Palette is null ? _stored : _stored with { Layout = Layout.Rgb };

        _isTiled = tags.Has(TiffTag.TileWidth);
        _isRaw = compression == Uncompressed && tags.Number(TiffTag.FillOrder, 1) == 1;
        _planes = tags.Number(TiffTag.Planar, 1) == Separate ? (int)channels : 1;
        _chunkWidth = (int)Math.Clamp(tags.Number(TiffTag.TileWidth, width), 1, Limits.FrameSide);
        _chunkHeight = _isTiled
            ? (int)Math.Clamp(tags.Number(TiffTag.TileHeight), 1, Limits.FrameSide)
            : (int)Math.Clamp(tags.Number(TiffTag.RowsPerStrip, height), 1, height);
        _offsets = tags.Numbers(_isTiled ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        _sizes = tags.Numbers(_isTiled ? TiffTag.TileBytes : TiffTag.StripBytes);
        if (_offsets.Length != (long)Across * Down * _planes || (!_isRaw && _sizes.Length != _offsets.Length)
            || RowBytes * _chunkHeight * (_bits == 1 ? 8 : 1) > Limits.FrameBytes
            || (_isRaw && !tags.Has(TiffTag.Bits) && _sizes.FirstOrDefault() > RowBytes * _chunkHeight))
        {
            throw new InvalidDataException("a page's strips or tiles do not match its size");
        }

        if (compression == Zstd)
        {
            CheckZstd();
        }
        else if (!_isRaw)
        {
            TiffDecompressor.Check(file, compression);
        }
    }

    public FrameFormat Format { get; }

    /// <summary>Packed samples count as the words that they become.</summary>
    public StoredType Samples { get; }

    /// <summary>Whether a sample is one bit, which is read as a byte of 0 or 1.</summary>
    public bool IsBinary => _bits == 1;

    public Photometric Photometric { get; }

    public TiffDirectory Tags => _tags;

    /// <summary>Whether a pixel's last sample is marked as data of no special kind, and so is no alpha.</summary>
    public bool HasUnspecifiedSample => _stored.HasAlpha && _tags.Number(TiffTag.ExtraChannels, 1) == 0;

    /// <summary>Where the pixels start.</summary>
    public long Offset => _offsets[0];

    /// <summary>What the pixels take, where they are uncompressed and in one piece.</summary>
    public long? BlockBytes =>
        _isRaw && !_isTiled && _planes == 1 && Offset != 0 && StripsAdjoin ? RowBytes * _stored.Height : null;

    private bool StripsAdjoin =>
        _offsets.Index().All(strip => strip.Item == Offset + strip.Index * RowBytes * _chunkHeight);

    private byte[]? Palette { get; }

    private long Predictor => _tags.Number(TiffTag.Predictor, ZstdChunks.NoPredictor);

    private int Across => (_stored.Width + _chunkWidth - 1) / _chunkWidth;

    private int Down => (_stored.Height + _chunkHeight - 1) / _chunkHeight;

    private long RowBytes => ((long)_chunkWidth * _stored.PlaneCount / _planes * _bits + 7) / 8;

    /// <summary>Checks that the file holds the page, before room is made for it.</summary>
    public void Require()
    {
        // The most by which a page can shrink. Zstandard holds 128 KiB in four bytes, and a fax holds a row in a bit.
        int mostCompression = _compression == Zstd || IsBinary ? 1 << 15 : 2000;
        long bytes = (long)_stored.Width * _stored.Height * _stored.PlaneCount * _bits / 8;
        _file.Input.Require(0, _isRaw && !_offsets.Contains(0) ? bytes : bytes / mostCompression);
    }

    /// <summary>
    /// Fills a picture without gaps, from the page's pixels or those <paramref name="further"/> bytes on.
    /// </summary>
    public void Read(Picture picture, long further = 0)
    {
        if (_stored.PlaneCount == 1 && _bits % 8 == 0 && BlockBytes is not null)
        {
            Samples.Read(_file.Input, Offset + further, picture.GaplessBytes(0));
        }
        else
        {
            ReadChunks(picture, further);
        }

        if (Palette is not null)
        {
            ShowPalette(picture, Palette);
        }
    }

    private static (int Bits, StoredType Samples) SamplesOf(TiffDirectory tags, bool isBigEndian)
    {
        var format = (SampleFormat)tags.Number(TiffTag.SampleFormat, (long)SampleFormat.Unsigned);
        SampleType type = format switch
        {
            SampleFormat.Unsigned or SampleFormat.Undefined => SampleType.Unsigned,
            SampleFormat.Signed => SampleType.Signed,
            SampleFormat.Float => SampleType.Float,
            _ => throw new NotSupportedException("complex samples"),
        };
        long[] depths = [.. tags.Numbers(TiffTag.Bits).Distinct()];
        return (type, depths) switch
        {
            (SampleType.Unsigned, [] or [1]) => (1, new(type, 1)),
            (SampleType.Unsigned, [> 8 and < 16 and var bits]) => ((int)bits, new(type, 2)),
            (_, [32 or 64]) or (not SampleType.Float, [8 or 16]) =>
                ((int)depths[0], new(type, (int)depths[0] / 8, isBigEndian)),
            _ => throw new NotSupportedException(
                $"{depths.FirstOrDefault(1)}-bit {type.ToString().ToLowerInvariant()} samples"),
        };
    }

    private static void ShowPalette(Picture picture, byte[] palette)
    {
        // The indices are in the first plane, so that goes last.
        Span<byte> indices = picture.GaplessBytes(0);
        for (int plane = 2; plane >= 0; plane--)
        {
            Span<byte> samples = picture.GaplessBytes(plane);
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = palette[plane * PaletteSize + indices[i]];
            }
        }
    }

    // In place, so from the end. Each row starts on a byte, and a byte's highest bit comes first.
    [MethodImpl(Jit.Hot)]
    private static void SpreadBits(Span<byte> samples)
    {
        for (int i = samples.Length - 1; i >= 0; i--)
        {
            samples[i] = (byte)(samples[i >> 3] >> (~i & 7) & 1);
        }
    }

    private void CheckZstd()
    {
        bool isKnown = Predictor switch
        {
            ZstdChunks.NoPredictor => true,
            ZstdChunks.Differences => _bits % 8 == 0,
            ZstdChunks.FloatDifferences => Samples.Type == SampleType.Float,
            _ => false,
        };
        if (!isKnown || _tags.Number(TiffTag.FillOrder, 1) != 1)
        {
            throw new NotSupportedException($"Zstandard pages with predictor {Predictor} or with reversed bits");
        }
    }

    // Null for a plain ramp of greys.
    private byte[]? ReadPalette()
    {
        byte[] palette = [.. _tags.Numbers(TiffTag.Palette).Select(level => (byte)(level >> 8))];
        if (_bits != 8 || !_stored.FitsUInt16 || palette.Length != 3 * PaletteSize)
        {
            throw new NotSupportedException("a palette of other than 256 colours");
        }

        return palette.Index().All(entry => entry.Item == entry.Index % PaletteSize) ? null : palette;
    }

    // A sparse file leaves out a chunk of zeros, and gives it neither offset nor size.
    private void RequireSparse(int chunk)
    {
        if (_sizes.ElementAtOrDefault(chunk) != 0)
        {
            throw new InvalidDataException("a strip or tile lies in the file's header");
        }

        if (_tags.Text(TiffTag.NoDataValue) is { } filling && Numbers.Real(filling) != 0)
        {
            throw new NotSupportedException("empty tiles that stand for another value than 0");
        }
    }

    private unsafe void ReadChunks(Picture picture, long further)
    {
        ZstdChunks? zstd =
            _compression == Zstd ? new(Samples, _stored.PlaneCount / _planes, (int)RowBytes, Predictor) : null;
        using TiffDecompressor? decompressor = _isRaw || zstd is not null ? null : new(_file, _tags, _offsets, _sizes);
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)(RowBytes * _chunkHeight) * (IsBinary ? 8 : 1));
        Raster? raster = null;
        for (int chunk = 0; chunk < _offsets.Length; chunk++)
        {
            int x = chunk % Across * _chunkWidth;
            int y = chunk / Across % Down * _chunkHeight;
            int plane = chunk / Across / Down;
            int width = Math.Min(_chunkWidth, _stored.Width - x);
            int height = Math.Min(_chunkHeight, _stored.Height - y);
            Span<byte> bytes = buffer.AsSpan(0, (int)(RowBytes * height));
            if (_offsets[chunk] == 0)
            {
                RequireSparse(chunk);
                bytes.Clear();
            }
            else if (zstd is not null)
            {
                zstd.Read(_file.Input, _offsets[chunk], _sizes[chunk], buffer,
                    (int)(RowBytes * (_isTiled ? _chunkHeight : height)));
            }
            else if (decompressor is null)
            {
                _file.Input.Read(_offsets[chunk] + further, bytes);
            }
            else
            {
                decompressor.Read(chunk, buffer, (int)(RowBytes * (_isTiled ? _chunkHeight : height)));
            }

            if (IsBinary)
            {
                SpreadBits(bytes = buffer.AsSpan(0, 8 * bytes.Length));
            }

            // Decompressing has put the bytes in order already.
            Span<byte> samples = (Samples with { IsBigEndian = Samples.IsBigEndian && _isRaw }).Decode(bytes);
            FrameFormat whole = _planes == 1 ? _stored : _stored with { Layout = Layout.Grey, HasAlpha = false };
            FrameFormat format = whole with { Width = width, Height = height };
            Plane Part(int index) => index >= format.PlaneCount ? default
                : new(picture[plane + index].Pointer<byte>(y) + x * format.BytesPerSample, width, height,
                    picture[plane + index].Stride);
            raster = raster?.Format == format ? raster : new(format, format.BitDepth);
            raster.Decode(samples, samples.Length / height * 8L, new(format, Part(0), Part(1), Part(2), Part(3)));
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
