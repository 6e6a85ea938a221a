using System.Globalization;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Window;

/// <summary>The chains that the keys lead to.</summary>
internal sealed class FilterChoice(string first)
{
    // The parameters that smooth more as they rise.
    private static readonly string[] Strengths = ["strength", "sigma"];

    private readonly string[] _chains =
        [.. ((string[])[first, Catalogue.Default, $"{Catalogue.Default}:preset=fast",
            .. Catalogue.Filters.Select(filter => filter.Name), ChainParser.None]).Distinct()];

    private int _index;

    public string Current => _chains[_index];

    public void Step(int by) => _index = (_index + by + _chains.Length) % _chains.Length;

    /// <summary>
    /// Moves each step's strength up or down a notch; false if the chain has none, or is at the end of the range.
    /// </summary>
    public bool Strengthen(int notches)
    {
        string before = Current;
        _chains[_index] = string.Join(',', before.Split(',').Select(step => Strengthen(step, notches)));
        return Current != before;
    }

    private static string Strengthen(string step, int notches)
    {
        if (ChainParser.Parse(step, Catalogue.Filters, "filter") is not [var (definition, arguments)]
            || definition.Parameters.OfType<Parameter<double>>()
                .FirstOrDefault(parameter => Strengths.Contains(parameter.Name)) is not { } strength)
        {
            return step;
        }

        string value =
            (arguments.Get(strength) + notches * strength.Default / 5).ToString("0.###", CultureInfo.InvariantCulture);
        IEnumerable<string> others = step.Split(':')
            .Where(setting => !setting.Split('=')[0].Trim().Equals(strength.Name, StringComparison.OrdinalIgnoreCase));
        return strength.Parse(value) is null ? step : string.Join(':', [.. others, $"{strength.Name}={value}"]);
    }
}
