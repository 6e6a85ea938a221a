namespace VideoDenoise.Filters.Adapters;

/// <summary>Filters a frame's colour, and copies its alpha.</summary>
internal sealed class AlphaAdapter : IFilter
{
    private readonly FrameFormat _opaque;
    private readonly IFilter _filter;
    private readonly Picture[] _ahead;

    public AlphaAdapter(FilterContext context, FilterFactory create)
    {
        _opaque = context.Format with { HasAlpha = false };
        _filter = create(context with { Format = _opaque });
        _ahead = new Picture[_filter.Lookahead];
    }

    public int Lookahead => _ahead.Length;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        int coming = Math.Min(ahead.Length, Lookahead);
        for (int i = 0; i < coming; i++)
        {
            _ahead[i] = Opaque(ahead[i]);
        }

        _filter.Apply(Opaque(input), Opaque(output), _ahead.AsSpan(0, coming));
        input.CopyPlaneTo(output, _opaque.PlaneCount);
    }

    public MeasuredNoise? DescribeNoise() => _filter.DescribeNoise();

    public void Dispose() => _filter.Dispose();

    private Picture Opaque(Picture picture) =>
        _opaque.PlaneCount == 1 ? new(_opaque, picture[0]) : new(_opaque, picture[0], picture[1], picture[2]);
}
