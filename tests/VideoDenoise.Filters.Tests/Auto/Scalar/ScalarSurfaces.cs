using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

/// <summary>What the scalar twins walk a surface with.</summary>
internal static class ScalarSurfaces
{
    public static IEnumerable<(int X, int Y)> Places(this Surface surface) => surface.Places(0, surface.Height);

    public static IEnumerable<(int X, int Y)> Places(this Surface surface, int first, int end) =>
        from y in Enumerable.Range(first, end - first) from x in Enumerable.Range(0, surface.Width) select (x, y);
}
