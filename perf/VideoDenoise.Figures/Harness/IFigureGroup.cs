namespace VideoDenoise.Figures.Harness;

/// <summary>Figures that are measured together. A class in <c>Groups/</c> that implements this is found and run.</summary>
internal interface IFigureGroup
{
    /// <summary>One short word that picks it on the command line.</summary>
    string Name { get; }

    string Title { get; }

    IEnumerable<Figure> Measure(Bench bench);
}
