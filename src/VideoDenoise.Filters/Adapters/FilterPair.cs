namespace VideoDenoise.Filters.Adapters;

/// <summary>Two filters of single frames as one, so that they can share an adapter's conversion.</summary>
internal sealed class FilterPair(IFilter first, IFilter second, FrameFormat format) : IFilter
{
    private readonly PictureBuffer _between = new(format);

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        first.Apply(input, _between.Picture, []);
        second.Apply(_between.Picture, output, []);
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
        _between.Dispose();
    }
}
