using System.Globalization;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Parsing;

/// <summary>
/// Makes options whose values are checked, and read the same in any locale. One that is not given is null.
/// </summary>
internal static class Options
{
    public static Option<string?> Text(string name, string value, string help, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = help };

    /// <summary>Has a shell's tab key offer these values. Others may still be given.</summary>
    public static Option<T> Offering<T>(this Option<T> option, params string[] values)
    {
        option.CompletionSources.Add(values);
        return option;
    }

    public static Option<bool> Switch(string name, string help) =>
        new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static Option<long?> Whole(string name, string help, long min, long max = long.MaxValue)
    {
        string allowed = max == long.MaxValue ? $"of {min} or more" : $"from {min} to {max}";
        return Checked(name, "N", help, $"a whole number {allowed}", text => Bounded.Whole(text, min, max));
    }

    public static Option<double?> Number(string name, string value, string help, double min, double max) =>
        Checked(name, value, help, $"a number from {min} to {max}", text => Bounded.Real(text, min, max));

    public static Option<Rational?> Rate(string name, string help) =>
        Checked(name, "RATE", help, "frames a second, such as 25, 29.97 or 30000/1001", ParseRate);

    public static Option<T?> Checked<T>(string name, string value, string help, string allowed, Func<string, T?> read) =>
        new(name)
        {
            HelpName = value,
            Description = help,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                T? parsed = read(result.Tokens[0].Value);
                if (parsed is null)
                {
                    result.AddError($"{name} cannot be '{result.Tokens[0].Value}'. Give {allowed}.");
                }

                return parsed;
            },
        };

    private static Rational? ParseRate(string text)
    {
        const int Million = 1_000_000;
        Rational? rate = text.Split('/') switch
        {
            [var over, var under] when int.TryParse(over, CultureInfo.InvariantCulture, out int n)
                && int.TryParse(under, CultureInfo.InvariantCulture, out int d) && d > 0 => new(n, d),
            [var only] when decimal.TryParse(only, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
                out decimal fps) && fps <= int.MaxValue => new((long)(fps * Million), Million),
            _ => null,
        };

        // Containers hold each term in 32 bits.
        return rate?.Numerator is > 0 and <= int.MaxValue ? rate : null;
    }
}
