using System.Globalization;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Metadata;

/// <summary>
/// What a part records, so that it can be joined. Its chain and our version are in the clip's history.
/// </summary>
/// <param name="Share">Which part it is.</param>
/// <param name="WholeStart">The source's frame at which the first part starts.</param>
/// <param name="WholeFrames">How many frames all parts have together.</param>
/// <param name="Source">The input's full path.</param>
/// <param name="SourceMark">A fingerprint of the input.</param>
/// <param name="SettingsMark">One of all else that decides the result.</param>
internal sealed record PartRecord(
    Share Share, long WholeStart, long WholeFrames, string Source, string SourceMark, string SettingsMark)
{
    /// <summary>The input as seen from the part's folder, for when both have been moved.</summary>
    public string? NearbySource { get; init; }

    /// <summary>A fingerprint of more of the input's files. Parts of early releases lack it.</summary>
    public string? FilesMark { get; init; }

    /// <summary>One of the sizes and dates of all that was read. Parts of early releases lack it.</summary>
    public string? DatesMark { get; init; }

    public ReadingSettings Reading { get; init; } = ReadingSettings.Default;

    /// <summary>The source's timestamp at <see cref="WholeStart"/>, where that is known without reading.</summary>
    public long? Origin { get; init; }

    /// <summary>How the joined clip is to be shown. A part's frames are never turned.</summary>
    public Orientation Orientation { get; init; }

    public EncodingSettings Encoding { get; init; } = EncodingSettings.Default;

    /// <summary>The source's frame at which this part starts.</summary>
    public long Start => WholeStart + Share.Before(WholeFrames);

    public long Frames => Share.Of(WholeFrames);

    /// <summary>Reads what <see cref="ToWord"/> wrote. Null for anything else.</summary>
    public static PartRecord? Parse(string word)
    {
        const long Most = 1L << 48;
        (string head, (string Name, string Value)[] pairs) = QueryWord.Parse(word);
        string? Field(string name) => Array.Find(pairs, pair => pair.Name == name).Value;
        long? Count(string name) => Numbers.Whole(Field(name)) is >= 0 and < Most and long count ? count : null;

        if ((Share.Parse(head), Count("first"), Count("total"), Field("source"), Field("mark"), Field("settings"))
            is not ({ } share, { } first, { } total, [_, ..] source, { } mark, { } settings) || total < share.Count)
        {
            return null;
        }

        return new(share, first, total, source, mark, settings)
        {
            NearbySource = Field("nearby"),
            FilesMark = Field("files"),
            DatesMark = Field("dates"),
            Reading = new()
            {
                Series = Count("series"),
                Axes = AxisOrder.TryParse(Field("axes")),
                Dataset = Field("dataset"),
                Raw = RawLayout.TryParse(Field("raw")),
            },
            Origin = Numbers.Whole(Field("origin")),
            Orientation = new((int)(Count("turn") % 360 ?? 0), Field("flipped") is not null),
            Encoding = new()
            {
                PlaybackRate = Numbers.Ratio(Field("fps")),
                Codec = Field("codec"),
                Crf = Numbers.Real(Field("crf")),
            },
        };
    }

    public string ToWord()
    {
        (string Name, object? Value)[] fields =
        [
            ("first", WholeStart), ("total", WholeFrames), ("source", Source), ("nearby", NearbySource),
            ("series", Reading.Series), ("axes", Reading.Axes), ("dataset", Reading.Dataset), ("raw", Reading.Raw),
            ("mark", SourceMark), ("files", FilesMark), ("dates", DatesMark), ("settings", SettingsMark), ("origin", Origin),
            ("turn", Orientation.Degrees == 0 ? null : Orientation.Degrees), ("flipped", Orientation.Flipped ? 1 : null),
            ("fps", Encoding.PlaybackRate), ("codec", Encoding.Codec), ("crf", Encoding.Crf),
        ];
        return QueryWord.Write($"{Share}", fields.Where(field => field.Value is not null)
            .Select(field => (field.Name, Convert.ToString(field.Value, CultureInfo.InvariantCulture)!)));
    }

    public override string ToString() => $"{Share}, frames {Start} to {Start + Frames - 1} of {Source}";
}
