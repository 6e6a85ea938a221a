namespace VideoDenoise.Filters;

/// <summary>A filter set up for one clip. It is given the frames in order, from one thread at a time.</summary>
internal interface IFilter : IDisposable
{
    /// <summary>How many coming frames it would like to see.</summary>
    int Lookahead => 0;

    /// <summary>
    /// Fills <paramref name="output"/>, a separate picture of the same format. <paramref name="ahead"/> holds the
    /// next frames: fewer than <see cref="Lookahead"/> at a clip's end, and none from a live source.
    /// </summary>
    void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead);

    /// <summary>The noise as last measured, if this filter measures it. It allocates; call it between frames.</summary>
    MeasuredNoise? DescribeNoise() => null;
}

/// <summary>What a filter is set up for.</summary>
internal sealed record FilterContext(FrameFormat Format, StripeWorkers Workers)
{
    public int VectorBits { get; init; } = Simd.VectorBits.Best;
}

/// <summary>Sets up a filter whose settings are already chosen.</summary>
internal delegate IFilter FilterFactory(FilterContext context);
