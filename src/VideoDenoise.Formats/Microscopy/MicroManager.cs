using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>Micro-Manager's files without OME XML: unfinished stacks, and folders with a file a plane.</summary>
internal static partial class MicroManager
{
    private const string Kind = "TIFF, Micro-Manager";

    // After the TIFF header come pairs of a mark and a number.
    private const int IndexPair = 8, SummaryPair = 32, HeaderBytes = 40;
    private const uint IndexMark = 54773648, SummaryMark = 2355492, NdTiffMark = 483729;

    /// <summary>Its axes are in a file of their own, which we do not read.</summary>
    public static bool IsNdTiff(InputFile file) => Marks(file, IndexPair, NdTiffMark);

    /// <summary>By the index at a stack's start. Null where there is none.</summary>
    /// <param name="request">What to open.</param>
    /// <param name="file">The stack.</param>
    /// <param name="directories">Where its pages' directories are, in rising order.</param>
    public static PageMap? MapStack(SourceRequest request, InputFile file, List<long> directories)
    {
        if (!Marks(file, IndexPair, IndexMark))
        {
            return null;
        }

        // The count is written last, so it is the first empty entry that ends the list.
        List<ListedPage> pages = [];
        uint[] entry = new uint[5];
        Span<byte> bytes = MemoryMarshal.AsBytes(entry.AsSpan());
        for (long at = file.Read<uint>(IndexPair + 4) + 8L; at + bytes.Length <= directories[0]; at += bytes.Length)
        {
            file.Read(at, bytes);
            int page = directories.BinarySearch(entry[4]);
            if (entry[4] == 0)
            {
                break;
            }

            pages.Add(new(entry[3], entry[2], entry[1], entry[0], new(page < 0 ? directories.Count : page)));
        }

        return pages.Count == 0 ? null : PageMap.Listed(request, pages) with { Kind = Kind, Rate = RateOf(file) };
    }

    /// <summary>By the files' names. Null unless they are Micro-Manager's, and run through more than time.</summary>
    public static PageMap? MapFolder(SourceRequest request, IEnumerable<string> paths)
    {
        Dictionary<string, long> channels = [];
        List<ListedPage> pages = [];
        foreach (string path in paths)
        {
            if (PlaneName().Match(Path.GetFileNameWithoutExtension(path)) is { Success: true } name)
            {
                channels.TryAdd(name.Groups["c"].Value, channels.Count);
                pages.Add(new(Number("p"), Number("t"), Number("z"), channels[name.Groups["c"].Value], new(0, path)));
            }

            long Number(string axis) =>
                name.Groups[axis].Success ? long.Parse(name.Groups[axis].Value, CultureInfo.InvariantCulture) : 0;
        }

        return pages.DistinctBy(page => (page.Position, page.Slice, page.Channel)).Count() > 1
            ? PageMap.Listed(request, pages) with { Kind = Kind }
            : null;
    }

    private static bool Marks(InputFile file, int pair, uint mark) =>
        file.Holds(0, HeaderBytes) && file.Read<uint>(pair) == mark;

    private static Rational? RateOf(InputFile file)
    {
        uint length = Marks(file, SummaryPair, SummaryMark) ? file.Read<uint>(SummaryPair + 4) : 0;
        string summary = length <= Limits.HeaderBytes && file.Holds(HeaderBytes, length)
            ? Encoding.Latin1.GetString(file.Read(HeaderBytes, (int)length))
            : "";
        return Rates.OfInterval(Numbers.Real(Interval().Match(summary).Groups[1].Value), "ms");
    }

    // As version 2 names them, or as version 1.4 does.
    [GeneratedRegex("^img_(channel(?<c>[0-9]{1,9})_position(?<p>[0-9]{1,9})_time(?<t>[0-9]{1,12})_z(?<z>[0-9]{1,9})"
        + "|(?<t>[0-9]{9})_(?<c>.*)_(?<z>[0-9]{3}))$")]
    private static partial Regex PlaneName();

    [GeneratedRegex("\"(?:Interval_ms|WaitInterval)\": ?([0-9.]{1,20})")]
    private static partial Regex Interval();
}
