using System.Globalization;

namespace VideoDenoise.Formats.Text;

/// <summary>Numbers in headers, arguments and messages, the same in any locale.</summary>
internal static class Numbers
{
    /// <summary>With up to <paramref name="places"/> decimals, and never an exponent.</summary>
    public static string ToText(this double value, int places = 3) =>
        value.ToString("0." + new string('#', places), CultureInfo.InvariantCulture);

    /// <summary>Rounded to so many significant digits.</summary>
    public static double ToDigits(this double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static double? Real(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
        ? value
        : null;

    public static long? Whole(string? text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : null;

    /// <summary>
    /// Such as 30000/1001 or 4:3. Null unless both terms are positive and fit 31 bits, as they do in every container.
    /// </summary>
    public static Rational? Ratio(string? text)
    {
        static long? Term(string term) => Whole(term) is > 0 and <= int.MaxValue and long value ? value : null;
        return text?.Split('/', ':').Select(Term).ToArray() is [long over, long under] ? new(over, under) : null;
    }

    /// <summary>A count of <paramref name="from"/> as the nearest count of <paramref name="to"/>.</summary>
    public static long Rescale(long count, Rational from, Rational to)
    {
        Int128 over = (Int128)count * from.Numerator * to.Denominator, under = (Int128)from.Denominator * to.Numerator;
        return long.CreateSaturating((over + (over < 0 ? -under : under) / 2) / under);
    }

    /// <summary>The nearest ratio whose terms fit 31 bits.</summary>
    public static Rational Narrow(this Rational ratio)
    {
        double excess = Math.Ceiling((double)Math.Max(ratio.Numerator, ratio.Denominator) / int.MaxValue);
        return excess <= 1
            ? ratio
            : new(Math.Max((long)Math.Round(ratio.Numerator / excess), 1),
                Math.Max((long)Math.Round(ratio.Denominator / excess), 1));
    }
}
