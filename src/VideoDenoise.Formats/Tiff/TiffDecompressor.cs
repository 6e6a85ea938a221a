using System.Globalization;
using LibTiff = BitMiracle.LibTiff.Classic;

namespace VideoDenoise.Formats.Tiff;

/// <summary>
/// Decompresses one page's strips or tiles with LibTiff.NET, to which the page appears as the file's first.
/// </summary>
internal sealed class TiffDecompressor : IDisposable
{
    private static readonly Reporter Reports = new();

    private readonly LibTiff.Tiff _tiff;

    public TiffDecompressor(TiffFile file, TiffDirectory page, long[] offsets, long[] sizes)
    {
        page.CheckSizes();
        foreach ((long offset, long size) in offsets.Zip(sizes))
        {
            file.Input.Require(offset, size);
        }

        Reports.Reset();
        _tiff = Guarded(() => LibTiff.Tiff.ClientOpen(Reporter.Name, "r", file, new PageStream(file, page.Offset)))
            ?? throw Spoilt();
        if (page.Number(TiffTag.Compression, 1) == (long)LibTiff.Compression.JPEG)
        {
            _tiff.SetField(LibTiff.TiffTag.JPEGCOLORMODE, LibTiff.JpegColorMode.RGB);
        }
    }

    /// <exception cref="NotSupportedException">The library cannot read such a page.</exception>
    public static void Check(TiffFile file, long compression)
    {
        if ((LibTiff.Compression)compression
            is not (LibTiff.Compression.NONE or LibTiff.Compression.LZW or LibTiff.Compression.JPEG
            or LibTiff.Compression.ADOBE_DEFLATE or LibTiff.Compression.DEFLATE or LibTiff.Compression.PACKBITS
            or LibTiff.Compression.CCITTRLE or LibTiff.Compression.CCITTFAX3 or LibTiff.Compression.CCITTFAX4))
        {
            throw new NotSupportedException(
                $"compression {compression}, not LZW, Deflate, Zstandard, PackBits, JPEG or CCITT");
        }

        if (file is { IsBigEndian: true, OffsetBytes: 8 })
        {
            throw new NotSupportedException("compressed pages in a big-endian BigTIFF");
        }
    }

    /// <summary>Fills the start of <paramref name="buffer"/>, in this machine's byte order.</summary>
    public void Read(int chunk, byte[] buffer, int bytes)
    {
        Reports.Reset();
        if (Guarded(
            () =>
                _tiff.IsTiled()
                    ? _tiff.ReadEncodedTile(chunk, buffer, 0, bytes)
                    : _tiff.ReadEncodedStrip(chunk, buffer, 0, bytes)) != bytes
            || Reporter.Fault is not null)
        {
            throw Spoilt();
        }
    }

    public void Dispose() => _tiff.Dispose();

    private static InvalidDataException Spoilt(Exception? cause = null) =>
        new($"its compressed pixels are spoilt{(Reporter.Fault is null ? "" : $" ({Reporter.Fault})")}", cause);

    // On bad data the library throws whatever its arrays and casts do.
    private static T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            throw Spoilt(error);
        }
    }

    /// <summary>
    /// The library has one handler for the whole process, which prints. This one takes our own files' messages out.
    /// </summary>
    private sealed class Reporter : LibTiff.TiffErrorHandler
    {
        public const string Name = "VideoDenoise page";

        [ThreadStatic]
        private static string? _fault;

        private readonly Lock _lock = new();
        private LibTiff.TiffErrorHandler? _before;

        public static string? Fault => _fault;

        public void Reset()
        {
            _fault = null;
            lock (_lock)
            {
                _before = LibTiff.Tiff.SetErrorHandler(this) is var before && before == this ? _before : before;
            }
        }

        public override void ErrorHandler(LibTiff.Tiff tif, string method, string format, params object[] args)
        {
            if (IsOurs(tif))
            {
                _fault ??= string.Format(CultureInfo.InvariantCulture, format, args)
                    .Replace(Name + ": ", "", StringComparison.Ordinal);
            }
            else
            {
                _before?.ErrorHandler(tif, method, format, args);
            }
        }

        public override void WarningHandler(LibTiff.Tiff tif, string method, string format, params object[] args)
        {
            if (!IsOurs(tif))
            {
                _before?.WarningHandler(tif, method, format, args);
            }
        }

        private static bool IsOurs(LibTiff.Tiff? tif) => tif is null || tif.FileName() == Name;
    }

    private sealed class PageStream(TiffFile file, long directory) : LibTiff.TiffStream
    {
        private long _position;

        public override int Read(object clientData, byte[] buffer, int offset, int count)
        {
            Span<byte> bytes = buffer.AsSpan(offset, (int)Math.Clamp(file.Input.Length - _position, 0, count));
            file.Input.Read(_position, bytes);
            for (int i = 0; i < file.OffsetBytes; i++)
            {
                if (file.OffsetBytes + i - _position is >= 0 and long at && at < bytes.Length)
                {
                    bytes[(int)at] = (byte)(directory >> 8 * (file.IsBigEndian ? file.OffsetBytes - 1 - i : i));
                }
            }

            _position += bytes.Length;
            return bytes.Length;
        }

        public override long Seek(object clientData, long offset, SeekOrigin origin) =>
            _position = offset
                + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => _position, _ => file.Input.Length };

        public override long Size(object clientData) => file.Input.Length;

        public override void Close(object clientData)
        {
            // The file serves the other pages too.
        }
    }
}
