namespace VideoDenoise.Pipeline;

/// <summary>One step that every frame takes, in order. Most are a <see cref="FilterStage"/>.</summary>
internal interface IStage : IDisposable
{
    /// <inheritdoc cref="IFilter.Lookbehind"/>
    int Lookbehind => 0;

    /// <inheritdoc cref="IFilter.Lookahead"/>
    int Lookahead => 0;

    /// <summary>The format that comes out, where that is not what goes in.</summary>
    FrameFormat? OutputFormat => null;

    /// <summary>
    /// Takes <paramref name="frame"/> over, even if it fails. The caller owns the result, which may be the same frame.
    /// </summary>
    Frame Apply(Frame frame, ReadOnlySpan<Picture> ahead);

    /// <inheritdoc cref="IFilter.DescribeNoise"/>
    MeasuredNoise? DescribeNoise() => null;
}
