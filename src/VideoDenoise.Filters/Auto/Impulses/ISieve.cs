namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>The steps that look at every pixel of a row. They find suspects, and set a bit in marks for each.</summary>
internal unsafe interface ISieve
{
    /// <summary>Marks what ROTF would: pixels that have fewer than two neighbours near them in value.</summary>
    void Screen(Suspects suspects, int y, ulong* marks);

    /// <summary>Fills in a row's evidence from its line of trust.</summary>
    void Predict(Suspects suspects, int y, in Evidence evidence);

    /// <summary>Marks the trusted pixels that are missed by far more than those around them.</summary>
    void MarkUnusual(Suspects suspects, int y, in Evidence evidence, ulong* marks);
}
