namespace VideoDenoise.Filters.Removal;

/// <summary>
/// What the filters removed from one small square, as means over its pixels. From <see cref="Power"/> on they are of
/// the removed values less their mean, and with lone outliers cut down, so that a hot pixel cannot outweigh the rest.
/// </summary>
internal readonly record struct Patch
{
    /// <summary>The result's brightness.</summary>
    public required float Level { get; init; }

    /// <summary>The result's variance.</summary>
    public required float Detail { get; init; }

    /// <summary>The share of the samples that changed.</summary>
    public required float Changed { get; init; }

    /// <summary>The share that were zero or saturated before.</summary>
    public required float Clipped { get; init; }

    public required float Mean { get; init; }

    /// <summary>The mean of what was removed from all but the pixels that lost most.</summary>
    public required float CommonMean { get; init; }

    public required float MeanSquare { get; init; }

    public required float Power { get; init; }

    /// <summary>The product of three neighbours in an L.</summary>
    public required float Corner { get; init; }

    /// <summary>The product of three pixels some way apart in a row.</summary>
    public required float Across { get; init; }

    /// <summary>The same in a column.</summary>
    public required float Down { get; init; }

    /// <summary>The product of two pixels a little apart on the falling diagonal.</summary>
    public required float Falling { get; init; }

    /// <summary>The same, a little further apart on the rising one.</summary>
    public required float Rising { get; init; }
}
