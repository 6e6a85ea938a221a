using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Median;
using VideoDenoise.Filters.Rlsf;
using VideoDenoise.Filters.Rotf;

namespace VideoDenoise.Filters;

/// <summary>Every filter. Parsing, validation and help all come from here.</summary>
internal static class Catalogue
{
    public const string Default = "auto";

    public static IReadOnlyList<FilterDefinition> Filters { get; } =
    [
        AutoFilter.Definition,
        RotfFilter.Definition,
        RlsfFilter.Definition,
        MedianFilter.Definition,
    ];
}
