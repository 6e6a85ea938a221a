using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Tiff;

/// <summary>
/// A stack as ImageJ lays it out: the first directory, all pixels in one block, and the other directories last. So
/// nothing is remembered of a page, and whether the file must be a BigTIFF is settled at the end.
/// </summary>
internal sealed class StackLayout
{
    private const int HeaderBytes = 16, DiskBlock = 4096, NoUnit = 1, UnassociatedAlpha = 2;

    private readonly ClipInfo _clip;
    private readonly Notes _notes;
    private readonly bool _isAlwaysBig;

    public StackLayout(SinkRequest request)
    {
        FrameFormat format = request.Clip.Format;
        (_clip, _isAlwaysBig) = (request.Clip, Path.GetExtension(request.Path).ToLowerInvariant() is ".btf" or ".tf8");
        Format = format.Layout == Layout.Yuv ? Yuv.RgbFormat(format) : format;
        _notes = Notes.OfRates(request.Clip, request.PlaybackRate) with
        {
            Rate = request.PlaybackRate ?? (_clip.RateIsKnown ? _clip.Rate : null),
            Bits = format.BitDepth is 8 or 16 ? null : format.BitDepth,
            Bayer = format.Layout == Layout.Bayer ? format.Pattern : null,
            Range = Format.LimitedRange ? "tv" : null,
            Fields = format.Fields,
        };
        PixelsOffset = (HeaderBytes + First(long.MaxValue, isBig: true).Length + DiskBlock - 1) / DiskBlock * DiskBlock;
    }

    /// <summary>What the pages hold.</summary>
    public FrameFormat Format { get; }

    public int PixelsOffset { get; }

    /// <summary>
    /// All before the pixels. Until the stack <paramref name="isComplete"/>, its first directory is its only one.
    /// </summary>
    public byte[] Head(long pages, bool isComplete)
    {
        bool isBig = isComplete ? IsBig(pages) : _isAlwaysBig;
        byte[] head = new byte[PixelsOffset];
        DirectoryWriter.Header(isBig).CopyTo(head, 0);
        First(pages, isBig)
            .Write(head.AsSpan(HeaderBytes), HeaderBytes, isComplete && pages > 1 ? TailOffset(pages) : 0);
        return head;
    }

    /// <summary>All after the pixels, in parts that last until the next.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Tail(long pages)
    {
        const int PagesAtOnce = 256;
        bool isBig = IsBig(pages);
        DirectoryWriter directory = Page(isBig);
        (int length, long offset) = (directory.Length, TailOffset(pages));
        byte[] part = new byte[PagesAtOnce * length];
        yield return part.AsMemory(0, (int)(offset - PixelsOffset - pages * Format.ByteCount));
        for (long page = 1; page < pages;)
        {
            int used = 0;
            for (; used < part.Length && page < pages; used += length, offset += length, page++)
            {
                directory.Set(TiffTag.StripOffsets, isBig ? TiffType.Long8 : TiffType.Long,
                    PixelsOffset + page * Format.ByteCount);
                directory.Write(part.AsSpan(used), offset, page + 1 < pages ? offset + length : 0);
            }

            yield return part.AsMemory(0, used);
        }
    }

    private bool IsBig(long pages) =>
        _isAlwaysBig || TailOffset(pages) + pages * Page(isBig: false).Length > uint.MaxValue;

    // A directory starts on an even byte.
    private long TailOffset(long pages) => (PixelsOffset + pages * Format.ByteCount + 1) & ~1;

    private DirectoryWriter First(long pages, bool isBig)
    {
        DirectoryWriter directory = Page(isBig);
        directory.Set(TiffTag.Description, StackDescription.Write(pages, _clip, _notes));
        foreach ((TiffTag tag, string key) in TiffSource.TextTags)
        {
            if (_clip.Details.Tags.FirstOrDefault(own => own.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value
                is { } text)
            {
                directory.Set(tag, text);
            }
        }

        return directory;
    }

    private DirectoryWriter Page(bool isBig)
    {
        Calibration scale = _clip.Details.Calibration ?? new(new(1), _clip.PixelAspect ?? new(1), NoUnit, null);
        DirectoryWriter directory = new(isBig);
        directory.Set(TiffTag.Width, TiffType.Long, Format.Width);
        directory.Set(TiffTag.Height, TiffType.Long, Format.Height);
        directory.Set(TiffTag.Bits, TiffType.Short,
            [.. Enumerable.Repeat(8L * Format.BytesPerSample, Format.PlaneCount)]);
        directory.Set(TiffTag.Compression, TiffType.Short, 1);
        directory.Set(TiffTag.Photometric, TiffType.Short,
            (long)(Format.Layout == Layout.Rgb ? Photometric.Rgb : Photometric.BlackIsZero));
        directory.Set(TiffTag.StripOffsets, isBig ? TiffType.Long8 : TiffType.Long, PixelsOffset);
        directory.Set(TiffTag.Channels, TiffType.Short, Format.PlaneCount);
        directory.Set(TiffTag.RowsPerStrip, TiffType.Long, Format.Height);
        directory.Set(TiffTag.StripBytes, TiffType.Long, Format.ByteCount);
        directory.Set(TiffTag.ResolutionX, TiffType.Ratio, scale.Across.Numerator, scale.Across.Denominator);
        directory.Set(TiffTag.ResolutionY, TiffType.Ratio, scale.Down.Numerator, scale.Down.Denominator);
        directory.Set(TiffTag.ResolutionUnit, TiffType.Short, scale.Unit);
        if (Format.HasAlpha)
        {
            directory.Set(TiffTag.ExtraChannels, TiffType.Short, UnassociatedAlpha);
        }

        return directory;
    }
}
