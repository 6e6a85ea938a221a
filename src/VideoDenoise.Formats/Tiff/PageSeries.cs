using VideoDenoise.Formats.Microscopy;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>In a TIFF that says nothing of its layout, the pages of each size and depth are a series.</summary>
internal static class PageSeries
{
    /// <summary>Null where all pages are of one kind.</summary>
    public static PageMap? Map(SourceRequest request, TiffPages pages)
    {
        List<Series> all = pages.AreAlike || pages.Promised != pages.Directories.Count ? [] : Group(pages);
        if (all.Count < 2)
        {
            return null;
        }

        Series chosen;
        if (request.Reading.Series is null && all.FindAll(series => !all.Exists(series.Previews)) is [var data])
        {
            chosen = data;
            request.Warn($"'{request.Path}' also holds a preview, which is left out. "
                + $"The data are series {all.IndexOf(data)}.");
        }
        else
        {
            chosen = all[SeriesChoice.Of(request, all.Count, index => $"{all[index]}")];
        }

        return PageMap.Plain(chosen.Pages.Count) with
        {
            Locate = image => new(chosen.Pages[(int)image]),
            TaggedPage = chosen.Pages[0],
            SeriesCount = all.Count,
        };
    }

    // A page that cannot be read stays with the one before it, to be reported as damage.
    private static List<Series> Group(TiffPages pages)
    {
        OrderedDictionary<FrameFormat, Series> all = [];
        FrameFormat format = KindOf(pages.First);
        for (int page = 0; page < pages.Count; page++)
        {
            format = FormatOf(pages, page) ?? format;
            all.TryAdd(format, new(format, []));
            all[format].Pages.Add(page);
        }

        return [.. all.Values];
    }

    private static FrameFormat KindOf(TiffPage page) => page.IsBinary ? page.Format with { BitDepth = 1 } : page.Format;

    private static FrameFormat? FormatOf(TiffPages pages, int index)
    {
        try
        {
            TiffPage page = pages[index];
            page.Require();
            return KindOf(page);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return null;
        }
    }

    private sealed record Series(FrameFormat Format, List<int> Pages)
    {
        /// <summary>A preview is one page of 8 bits, beside deeper or larger ones.</summary>
        public bool Previews(Series other) => Pages.Count == 1 && Format.BitDepth == 8
            && (other.Format.BitDepth > 8 || (other.Format.Width > Format.Width && other.Format.Height > Format.Height));

        public override string ToString() =>
            $"{Pages.Count} {(Pages.Count == 1 ? "page" : "pages")} of {FormatWords.Describe(Format)}";
    }
}
