namespace VideoDenoise.Figures.Harness;

/// <summary>
/// Figures that are measured together. A class in <c>Groups/</c> that implements this is found and run.
/// It should take a few minutes at most. The <see cref="Docs"/> may quote its tables, under its name, or single
/// figures from <see cref="Bench.Quotes"/>.
/// </summary>
internal interface IFigureGroup
{
    /// <summary>One short word that picks it on the command line.</summary>
    string Name { get; }

    string Title { get; }

    /// <summary>It then runs only when it is named.</summary>
    bool IsSlow => false;

    /// <summary>A file or folder from outside the checkout, without which it is skipped.</summary>
    string? Needs(Bench bench) => null;

    /// <summary>The rows of its table. Tables of another shape go to <see cref="Bench.Tables"/>.</summary>
    IEnumerable<Figure> Measure(Bench bench);
}
