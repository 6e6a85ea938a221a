namespace VideoDenoise.Filters;

/// <summary>A parsed and checked chain of filters, not yet tied to a clip.</summary>
internal sealed class FilterChain(string text)
{
    private readonly List<(FilterDefinition Definition, Arguments Arguments)> _steps = ChainParser.Parse(text, Catalogue.Filters, "filter");

    public string Text => text;

    /// <summary>The stages to run in order, each from and to the context's format. <c>none</c> has no stage.</summary>
    public IFilter[] Build(FilterContext context) => [.. _steps.Select(step => step.Definition.Create(step.Arguments, context))];
}
