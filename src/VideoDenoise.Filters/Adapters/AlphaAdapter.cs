namespace VideoDenoise.Filters.Adapters;

/// <summary>Filters a frame's colour, and copies its alpha.</summary>
internal sealed class AlphaAdapter : Adapter
{
    private readonly FrameFormat _opaque;
    private readonly Picture[] _ahead;

    public AlphaAdapter(FilterContext context, FilterFactory create)
        : base(create(context with { Format = Opaque(context.Format) }))
    {
        _opaque = Opaque(context.Format);
        _ahead = new Picture[Lookahead];
    }

    public override void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        int coming = Math.Min(ahead.Length, Lookahead);
        for (int i = 0; i < coming; i++)
        {
            _ahead[i] = Opaque(ahead[i]);
        }

        Filter.Apply(Opaque(input), Opaque(output), _ahead.AsSpan(0, coming));
        input.CopyPlaneTo(output, _opaque.PlaneCount);
    }

    private static FrameFormat Opaque(FrameFormat format) => format with { HasAlpha = false };

    private Picture Opaque(Picture picture) =>
        _opaque.PlaneCount == 1 ? new(_opaque, picture[0]) : new(_opaque, picture[0], picture[1], picture[2]);
}
