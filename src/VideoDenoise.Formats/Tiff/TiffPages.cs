using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>A file's pages by number, whether each has a directory or they just follow the first.</summary>
internal sealed class TiffPages
{
    private readonly TiffFile _file;
    private readonly List<long> _directories;

    // Set where the pages follow one another without directories of their own.
    private readonly long? _blockBytes;

    public TiffPages(TiffFile file, CancellationToken cancellation)
    {
        _file = file;
        _directories = file.Pages(out string? fault, cancellation);
        if (_directories.Count == 0)
        {
            _directories.Add(file.First.Offset);
        }

        Tags = new(file, _directories[0]);
        Description = new(Tags.Text(TiffTag.Description) ?? "");
        First = new(file, Tags, ShowsPalette);
        Limits.Check(file.Input.Name, First.Format);
        First.Require();
        Count = _directories.Count;
        Promised = Math.Max(Count, Description.Images(First.Format) ?? 0);
        Fault = fault;

        // ImageJ writes one directory past 4 GB. Below that it puts the others last, where a cut file loses them.
        if (Promised > Count && First.BlockBytes is { } bytes && (Count == 1 || SecondFollowsFirst(bytes)))
        {
            _blockBytes = bytes;
            Count = Math.Clamp((file.Input.Length - First.Offset) / bytes, 0, Promised);
            Fault = null;
        }
    }

    /// <summary>The first page's tags, which speak for the whole file.</summary>
    public TiffDirectory Tags { get; }

    public StackDescription Description { get; }

    public TiffPage First { get; }

    /// <summary>How many pages the file holds.</summary>
    public long Count { get; }

    /// <summary>How many it should hold.</summary>
    public long Promised { get; }

    /// <summary>Why the list of pages broke off, if it did.</summary>
    public string? Fault { get; }

    /// <summary>In ImageJ a palette is only a way to show measured values.</summary>
    public bool ShowsPalette => !Description.IsImageJ;

    /// <summary>Fills a picture without gaps.</summary>
    /// <exception cref="InvalidDataException">This page is damaged, or unlike the first.</exception>
    public void Read(long index, Picture picture)
    {
        try
        {
            TiffPage page = _blockBytes is null ? Listed(index) : First;
            if (page.Format != First.Format)
            {
                throw new InvalidDataException($"it is {FormatWords.Describe(page.Format)}, "
                    + $"but the first page is {FormatWords.Describe(First.Format)}");
            }

            page.Read(picture, further: index * (_blockBytes ?? 0));
        }
        catch (NotSupportedException error)
        {
            throw new InvalidDataException($"it has {error.Message}", error);
        }
    }

    private TiffPage Listed(long index) => new(_file, new(_file, _directories[(int)index]), ShowsPalette);

    private bool SecondFollowsFirst(long bytes)
    {
        try
        {
            return Listed(1).Offset == First.Offset + bytes;
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return false;
        }
    }
}
