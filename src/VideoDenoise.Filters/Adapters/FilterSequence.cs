namespace VideoDenoise.Filters.Adapters;

/// <summary>Several filters as one. None of them sees coming frames.</summary>
internal sealed class FilterSequence(FilterContext context, FilterFactory[] steps) : IFilter
{
    private readonly IFilter[] _filters = [.. steps.Select(create => create(context))];
    private readonly PictureBuffer _spare = new(context.Format);

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        for (int i = 0; i < _filters.Length; i++)
        {
            // The two targets take turns, so that the last filter fills the output.
            Picture target = (_filters.Length - i) % 2 == 1 ? output : _spare.Picture;
            _filters[i].Apply(input, target, []);
            input = target;
        }
    }

    public void Dispose()
    {
        Array.ForEach(_filters, filter => filter.Dispose());
        _spare.Dispose();
    }
}
