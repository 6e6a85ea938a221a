namespace VideoDenoise.Cli.Parsing;

/// <summary>A command whose help groups its options, and ends with examples.</summary>
internal sealed class ToolCommand(string name, string description) : Command(name, description)
{
    public const string Tool = "videodenoise";

    private readonly Dictionary<Option, string> _headings = [];

    /// <summary>Each is a purpose, and the arguments that follow the tool's name.</summary>
    public required (string Purpose, string Arguments)[] Examples { get; init; }

    /// <summary>Text for the help, after the options.</summary>
    public Func<string>? Appendix { get; init; }

    public IEnumerable<IGrouping<string, Option>> Groups =>
        Options.GroupBy(option => _headings.GetValueOrDefault(option, "Other options"));

    public void AddGroup(string heading, params Option[] options)
    {
        foreach (Option option in options)
        {
            Add(option);
            _headings[option] = heading;
        }
    }
}
