namespace VideoDenoise.Filters.Definitions;

/// <summary>Something that a chain can name: a filter or a noise model.</summary>
internal abstract record Definition(string Name, string Summary, IReadOnlyList<Parameter> Parameters);

/// <summary>
/// A filter's entry in the catalogue. Its filter sees neither alpha nor interlacing: the chain deals with both.
/// </summary>
internal sealed record FilterDefinition(
    string Name, string Summary, IReadOnlyList<Parameter> Parameters, Func<Arguments, FilterContext, IFilter> Create)
    : Definition(Name, Summary, Parameters)
{
    /// <summary>It takes YUV and Bayer frames as they are. Other filters are given only grey or RGB.</summary>
    public bool TakesAnyLayout { get; init; }

    /// <summary>It takes signed, 32-bit and float samples too. For other filters the chain refuses them.</summary>
    public bool TakesAnySamples { get; init; }

    /// <summary>Its result depends on other frames too.</summary>
    public bool IsTemporal { get; init; }

    /// <summary>
    /// The same filter from input to output, written as its paper reads. Tests hold every vector width to it.
    /// </summary>
    public Action<Arguments, Picture, Picture>? Scalar { get; init; }
}
