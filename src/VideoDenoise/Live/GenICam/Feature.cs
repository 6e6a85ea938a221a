using System.Globalization;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Definitions;
using VideoDenoise.Formats.Text;
using static VideoDenoise.Live.GenICam.Aravis;
using static VideoDenoise.Live.GenICam.AravisLibrary;

namespace VideoDenoise.Live.GenICam;

/// <summary>One of a camera's settings. It is valid while its <see cref="Device"/> is open.</summary>
internal sealed class Feature(string name, nint node)
{
    private const int ReadOnly = 0, WriteOnly = 1;

    private enum Kind { Other, Choice, Command, Switch, Real, Whole, Text }

    public string Name => name;

    public bool IsAvailable => Check((ref e) => arv_gc_feature_node_is_available(node, ref e)) != 0;

    public bool IsWritable => IsAvailable && Access != ReadOnly
        && Check((ref e) => arv_gc_feature_node_is_locked(node, ref e)) == 0;

    public bool IsWhole => Type == Kind.Whole;

    /// <summary>The value of a whole number, or the code of a choice.</summary>
    public long Whole => Check((ref e) => arv_gc_integer_get_value(node, ref e));

    public double Number => IsWhole ? Whole : Check((ref e) => arv_gc_float_get_value(node, ref e));

    public (double Least, double Most) Range => IsWhole
        ? (Steps.Least, Steps.Most)
        : (Check((ref e) => arv_gc_float_get_min(node, ref e)), Check((ref e) => arv_gc_float_get_max(node, ref e)));

    /// <summary>The distance between two values that it can take; 0 for a real number.</summary>
    public long Step => IsWhole ? Steps.Step : 0;

    public string Value => Type == Kind.Real
        ? Number.ToText()
        : Text(Check((ref e) => arv_gc_feature_node_get_value_as_string(node, ref e)));

    public string[] Choices
    {
        get
        {
            uint count = 0;
            nint array = Check((ref e) => arv_gc_enumeration_dup_available_string_values(node, out count, ref e));
            string[] choices =
                [.. Enumerable.Range(0, (int)count).Select(i => Text(Marshal.ReadIntPtr(array, i * nint.Size)))];
            g_free(array);
            return choices;
        }
    }

    private int Access => arv_gc_feature_node_get_actual_access_mode(node);

    // A choice is also a whole number and a text, so it comes first.
    private Kind Type =>
        Is(arv_gc_enumeration_get_type()) ? Kind.Choice
        : Is(arv_gc_command_get_type()) ? Kind.Command
        : Is(arv_gc_boolean_get_type()) ? Kind.Switch
        : Is(arv_gc_float_get_type()) ? Kind.Real
        : Is(arv_gc_integer_get_type()) ? Kind.Whole
        : Is(arv_gc_string_get_type()) ? Kind.Text
        : Kind.Other;

    private (long Least, long Most, long Step) Steps => (
        Check((ref e) => arv_gc_integer_get_min(node, ref e)),
        Check((ref e) => arv_gc_integer_get_max(node, ref e)),
        Math.Max(Check((ref e) => arv_gc_integer_get_inc(node, ref e)), 1));

    /// <summary>Sets what a user typed. Aravis would take any text for a number, and checks no range.</summary>
    public void Set(string text)
    {
        if (Type == Kind.Other || !IsWritable)
        {
            throw new UsageException(Type == Kind.Other || Access == ReadOnly
                ? $"The camera's {name} is read-only. Leave it out."
                : $"The camera's {name} is locked. First set what governs it, such as its Auto, Enable or Mode.");
        }

        try
        {
            Write(text);
        }
        catch (AravisException error)
        {
            throw new DenoiseException($"The camera refused {name}={text}: {error.Message}. See its manual.", error);
        }
    }

    /// <summary>Sets a number to the nearest that the camera allows.</summary>
    public void SetNearest(double value)
    {
        (double least, double most) = Range;
        value = Math.Max(Math.Min(value, most), least);
        if (IsWhole)
        {
            double steps = Math.Min(Math.Round((value - least) / Step), Math.Floor((most - least) / Step));
            long whole = (long)(least + steps * Step);
            Check((ref e) => arv_gc_integer_set_value(node, whole, ref e));
        }
        else
        {
            Check((ref e) => arv_gc_float_set_value(node, value, ref e));
        }
    }

    /// <summary>Such as <c>Gain=6</c>, as the camera has it now.</summary>
    public override string ToString() => Type == Kind.Command || Access == WriteOnly ? name : $"{name}={Value}";

    private bool Is(nuint type) => g_type_check_instance_is_a(node, type) != 0;

    private void Write(string text)
    {
        switch (Type)
        {
            case Kind.Command when text is "" or "1":
                Check((ref e) => arv_gc_command_execute(node, ref e));
                break;
            case Kind.Command:
                throw Wrong(text, "It is a command: give its name alone.");
            case Kind.Switch:
                int truth = ReadSwitch(text);
                Check((ref e) => arv_gc_boolean_set_value(node, truth, ref e));
                break;
            case Kind.Whole:
                long whole = ReadWhole(text);
                Check((ref e) => arv_gc_integer_set_value(node, whole, ref e));
                break;
            case Kind.Real:
                SetNearest(ReadReal(text));
                break;
            default:
                string value = Type == Kind.Choice ? ReadChoice(text) : text;
                Check((ref e) => arv_gc_feature_node_set_value_from_string(node, value, ref e));
                break;
        }
    }

    private int ReadSwitch(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "ON" or "1" => 1,
        "FALSE" or "OFF" or "0" => 0,
        _ => throw Wrong(text, "Choose from true, false."),
    };

    private long ReadWhole(string text)
    {
        (long least, long most, long step) = Steps;
        long? value = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            && long.TryParse(text[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long hex)
            ? hex
            : Numbers.Whole(text);
        string steps = step > 1 ? $" in steps of {step}" : "";
        return value is { } whole && whole >= least && whole <= most && ((Int128)whole - least) % step == 0
            ? whole
            : throw Wrong(text, $"Give a whole number from {least} to {most}{steps}.");
    }

    private double ReadReal(string text)
    {
        (double least, double most) = Range;
        return Bounded.Real(text, least, most)
            ?? throw Wrong(text, FormattableString.Invariant($"Give a number from {least} to {most}."));
    }

    private string ReadChoice(string text)
    {
        string[] choices = Choices;
        return choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Wrong(text, Spelling.Advise(text, choices));
    }

    private UsageException Wrong(string text, string advice) =>
        new($"The camera's {name} cannot be '{text}'. {advice}");
}
