namespace VideoDenoise.Filters.Definitions;

/// <summary>A setting of a filter or noise model. Parsing, validation and help all come from it.</summary>
internal abstract record Parameter(string Name, string Help)
{
    public abstract string DefaultText { get; }

    /// <summary>The values that it takes, in words.</summary>
    public abstract string Allowed { get; }

    /// <summary>The value that <paramref name="text"/> spells, or null if it is not allowed.</summary>
    public abstract object? Parse(string text);

    public static Parameter<int> Whole(string name, int standard, int min, int max, string help)
    {
        string allowed = FormattableString.Invariant($"a whole number from {min} to {max}");
        return new(name, help, standard, allowed, text => Bounded.Whole(text, min, max));
    }

    public static Parameter<double> Number(string name, double standard, double min, double max, string help)
    {
        string allowed = FormattableString.Invariant($"a number from {min} to {max}");
        return new(name, help, standard, allowed, text => Bounded.Real(text, min, max));
    }

    public static Parameter<T> Choice<T>(string name, T standard, string help) where T : struct, Enum
    {
        string[] choices = Enum.GetNames<T>();
        return new(name, help, standard, "one of " + string.Join(", ", choices).ToLowerInvariant(), text =>
            choices.Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true) : null);
    }

    public static Parameter<bool> Switch(string name, bool standard, string help) =>
        new(name, help, standard, "on or off", text => text.ToLowerInvariant() switch
        {
            "on" or "1" or "true" => true,
            "off" or "0" or "false" => false,
            _ => null,
        });
}

internal sealed record Parameter<T>(string Name, string Help, T Default, string Range, Func<string, T?> Read)
    : Parameter(Name, Help)
    where T : struct
{
    public override string DefaultText =>
        Default is bool on ? (on ? "on" : "off") : FormattableString.Invariant($"{Default}").ToLowerInvariant();

    public override string Allowed => Range;

    public override object? Parse(string text) => Read(text);
}
