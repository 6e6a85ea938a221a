using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Fms;
using VideoDenoise.Filters.Mbf;
using VideoDenoise.Filters.Median;
using VideoDenoise.Filters.Rlsf;
using VideoDenoise.Filters.Rotf;
using VideoDenoise.Filters.Rvmf;
using VideoDenoise.Filters.Vmf;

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
        MbfFilter.Definition,
        MedianFilter.Definition,
        VmfFilter.Definition,
        RvmfFilter.Modified,
        RvmfFilter.Robust,
        FmsFilter.Definition,
    ];
}
