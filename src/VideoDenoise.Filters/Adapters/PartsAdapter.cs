namespace VideoDenoise.Filters.Adapters;

/// <summary>Like filters that each fill their own share of a frame's samples: a field, or one colour.</summary>
internal abstract class PartsAdapter(IFilter[] parts) : Adapter(parts[0])
{
    public override void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        foreach (IFilter part in parts)
        {
            part.Apply(input, output, ahead);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        Array.ForEach(parts[1..], part => part.Dispose());
    }
}
