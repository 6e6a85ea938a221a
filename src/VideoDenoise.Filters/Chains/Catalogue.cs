using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Papers.Fms;
using VideoDenoise.Filters.Papers.Mbf;
using VideoDenoise.Filters.Papers.Median;
using VideoDenoise.Filters.Papers.Rlsf;
using VideoDenoise.Filters.Papers.Rotf;
using VideoDenoise.Filters.Papers.Rvmf;
using VideoDenoise.Filters.Papers.Vmf;

namespace VideoDenoise.Filters.Chains;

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
