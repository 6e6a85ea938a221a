using VideoDenoise.Filters.Auto;

namespace VideoDenoise.Filters;

/// <summary>Every filter. Parsing, validation and help all come from here.</summary>
internal static class Catalogue
{
    public const string Default = "auto";

    public static IReadOnlyList<FilterDefinition> Filters { get; } =
    [
        AutoFilter.Definition,
    ];
}
