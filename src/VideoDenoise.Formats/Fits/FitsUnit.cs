using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Fits;

/// <summary>One of a file's units: a header, and an image or a table or nothing.</summary>
internal sealed class FitsUnit
{
    private const int MostAxes = 999;

    private readonly InputFile _file;
    private readonly long _offset;

    public FitsUnit(InputFile file, long offset)
    {
        (_file, _offset) = (file, offset);
        List<string> cards = Cards.Read(file, offset, out long data);
        Samples = new(cards);
        Sizes = [.. Enumerable.Range(1, (int)Count("NAXIS", MostAxes)).Select(axis => Count($"NAXIS{axis}"))];
        Name = cards.Text("EXTNAME") ?? "";
        IsCompressed = cards.Text("ZIMAGE") == "T";
        IsImage = cards.Text("XTENSION") is null or "IMAGE" && Sizes.Length >= 2 && !Sizes.Contains(0);
        DataOffset = data;

        double samples = Sizes.Length == 0 ? 0 : Sizes.Aggregate(1.0, (product, size) => product * size);
        double bytes = (samples + Math.Max(cards.Whole("PCOUNT") ?? 0, 0)) * Samples.Stored.Bytes;
        End = data + (bytes <= file.Length ? (long)bytes : file.Length);

        long Count(string key, long most = int.MaxValue) => cards.Whole(key) is >= 0 and long count && count <= most
            ? count
            : throw new InvalidDataException($"its header gives no {key}");
    }

    public FitsSamples Samples { get; }

    /// <summary>The fastest axis first: columns, rows, and so on.</summary>
    public long[] Sizes { get; }

    public string Name { get; }

    public bool IsImage { get; }

    /// <summary>Whether it is a table that holds a compressed image.</summary>
    public bool IsCompressed { get; }

    public long DataOffset { get; }

    /// <summary>Where its data end, before their padding.</summary>
    public long End { get; }

    /// <summary>Every unit. <paramref name="fault"/> says why the list broke off, if it did.</summary>
    public static List<FitsUnit> All(InputFile file, out string? fault, CancellationToken cancellation)
    {
        List<FitsUnit> units = [new(file, 0)];
        fault = null;
        try
        {
            for (long next; (next = Cards.Padded(units[^1].End)) < file.Length
                && "XTENSION"u8.StartsWith(file.Read(next, (int)Math.Min(file.Length - next, 8)));)
            {
                cancellation.ThrowIfCancellationRequested();
                units.Add(new(file, next));
            }
        }
        catch (InvalidDataException error)
        {
            fault = error.Message;
        }

        return units;
    }

    /// <summary>Reads them again, since a file may have a unit for each of very many frames.</summary>
    public List<string> ReadCards() => Cards.Read(_file, _offset, out _);

    public override string ToString() => $"{Name} {string.Join('x', Sizes)}".TrimStart();
}
