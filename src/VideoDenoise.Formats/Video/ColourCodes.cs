namespace VideoDenoise.Formats.Video;

/// <summary>
/// The numbers of H.273 for the colour tags that FFmpeg prints. Its options take every number, but not every name.
/// </summary>
internal static class ColourCodes
{
    private static readonly string[] Matrices =
    [
        "gbr", "bt709", "", "", "fcc", "bt470bg", "smpte170m", "smpte240m", "ycgco", "bt2020nc", "bt2020c",
        "smpte2085", "chroma-derived-nc", "chroma-derived-c", "ictcp", "ipt-c2", "ycgco-re", "ycgco-ro",
    ];

    private static readonly string[] PrimarySets =
    [
        "", "bt709", "", "", "bt470m", "bt470bg", "smpte170m", "smpte240m", "film", "bt2020", "smpte428", "smpte431",
        "smpte432",
    ];

    private static readonly string[] Transfers =
    [
        "", "bt709", "", "", "bt470m", "bt470bg", "smpte170m", "smpte240m", "linear", "log100", "log316",
        "iec61966-2-4", "bt1361e", "iec61966-2-1", "bt2020-10", "bt2020-12", "smpte2084", "smpte428", "arib-std-b67",
    ];

    public static string? Matrix(string? name) => Code(Matrices, name);

    public static string? Primaries(string? name) => name is "ebu3213" or "jedec-p22" ? "22" : Code(PrimarySets, name);

    public static string? Transfer(string? name) => Code(Transfers, name);

    /// <summary>Whether a transfer curve is PQ or HLG.</summary>
    public static bool IsHdr(string? transfer) => transfer is "smpte2084" or "arib-std-b67";

    // A name that is newer than these lists came from the ffmpeg that will be given it.
    private static string? Code(string[] names, string? name) =>
        Array.IndexOf(names, name) is >= 0 and int code ? $"{code}" : name;
}
