using VideoDenoise.Formats.Files;

namespace VideoDenoise.Formats.Tiff;

/// <summary>
/// A TIFF of compressed pages. All directories come last, so a file that outgrows 4 GB can still become a BigTIFF.
/// </summary>
internal sealed class DeflateFile(OutputFile file, StackLayout layout, long mostClassicBytes = uint.MaxValue)
{
    private const int HeaderBytes = 16;
    private const int Deflate = 8, HorizontalDifferencing = 2;

    private readonly List<int> _lengths = [];
    private long _end = HeaderBytes;
    private long _frames;

    public void Add(DeflateEncoder frame)
    {
        file.Write(frame.Strips, _end);
        _end += frame.Strips.Length;
        _lengths.AddRange(frame.Lengths);
        _frames++;
    }

    /// <summary>Writes the directories, and tells whether it is a BigTIFF.</summary>
    public bool Complete()
    {
        const int PagesAtOnce = 256;
        DirectoryWriter first = Compressed(layout.FirstDirectory(_frames));
        DirectoryWriter other = Compressed(layout.PageDirectory());

        // A directory starts on an even byte.
        long offset = (_end + 1) & ~1;
        bool isBig = layout.IsBig || offset + first.Length + (long)_lengths.Count * other.Length > mostClassicBytes;
        if (isBig)
        {
            first = first.ToBig();
            other = other.ToBig();
        }

        file.Write(DirectoryWriter.Header(isBig, offset), 0);
        byte[] part = new byte[first.Length + Math.Min(PagesAtOnce, _lengths.Count) * other.Length];
        int used = 0;
        long strip = HeaderBytes;
        for (int page = 0; page < _lengths.Count; page++)
        {
            DirectoryWriter directory = page == 0 ? first : other;
            bool isLast = page == _lengths.Count - 1;
            directory.Set(TiffTag.StripOffsets, isBig ? TiffType.Long8 : TiffType.Long, strip);
            directory.Set(TiffTag.StripBytes, TiffType.Long, _lengths[page]);
            directory.Write(part.AsSpan(used), offset + used, isLast ? 0 : offset + used + directory.Length);
            strip += _lengths[page];
            used += directory.Length;
            if (isLast || used + other.Length > part.Length)
            {
                file.Write(part.AsSpan(0, used), offset);
                Array.Clear(part);
                offset += used;
                used = 0;
            }
        }

        return isBig;
    }

    private DirectoryWriter Compressed(DirectoryWriter directory)
    {
        directory.Set(TiffTag.Compression, TiffType.Short, Deflate);
        if (DeflateEncoder.UsesPredictor(layout))
        {
            directory.Set(TiffTag.Predictor, TiffType.Short, HorizontalDifferencing);
        }

        return directory;
    }
}
