using System.Globalization;
using System.Numerics;

namespace VideoDenoise.Filters.Definitions;

/// <summary>Reads what a user typed as a number within bounds, the same in any locale. Anything else is null.</summary>
internal static class Bounded
{
    public static T? Whole<T>(string text, T min, T max) where T : struct, IBinaryInteger<T> =>
        Parse(text, NumberStyles.Integer, min, max);

    public static double? Real(string text, double min, double max) => Parse(text, NumberStyles.Float, min, max);

    private static T? Parse<T>(string text, NumberStyles styles, T min, T max) where T : struct, INumber<T> =>
        T.TryParse(text, styles, CultureInfo.InvariantCulture, out T value) && value >= min && value <= max
            ? value
            : null;
}
