using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Formats.Metadata;

/// <summary>One of several even shares of some work, counted from 1.</summary>
internal readonly record struct Share(int Number, int Count)
{
    public const int MostCount = 1_000_000;

    /// <summary>Reads one such as <c>3/40</c>. Null for anything else.</summary>
    public static Share? Parse(string text) =>
        Array.ConvertAll(text.Split('/'), term => Bounded.Whole(term, 1, MostCount)) is [int number, int count]
            && number <= count
            ? new(number, count)
            : null;

    /// <summary>How many of so many things go to the shares before this one.</summary>
    public long Before(long things) => (long)((Int128)things * (Number - 1) / Count);

    /// <summary>How many go to this one.</summary>
    public long Of(long things) => (this with { Number = Number + 1 }).Before(things) - Before(things);

    public override string ToString() => $"{Number}/{Count}";
}
