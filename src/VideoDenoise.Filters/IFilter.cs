using System.Drawing;

namespace VideoDenoise.Filters;

/// <summary>A filter set up for one clip. It is given the frames in order, from one thread at a time.</summary>
internal interface IFilter : IDisposable
{
    /// <summary>
    /// How many earlier frames it must have filtered for a frame to come out as it does in a run over the whole clip.
    /// It remembers them itself.
    /// </summary>
    int Lookbehind => 0;

    /// <summary>How many coming frames it would like to see. Whoever runs it holds that many back.</summary>
    int Lookahead => 0;

    /// <summary>The format that it fills, where that is not its input's. The adapters take no such filter.</summary>
    FrameFormat? OutputFormat => null;

    /// <summary>
    /// Fills <paramref name="output"/>, a separate picture. <paramref name="ahead"/> holds the inputs of the next
    /// calls: fewer than <see cref="Lookahead"/> at a clip's end. Only the output may be
    /// written, and no picture outlasts the call.
    /// </summary>
    void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead);

    /// <summary>The noise as last measured, if this filter measures it. It allocates; call it between frames.</summary>
    MeasuredNoise? DescribeNoise() => null;
}

/// <summary>What a filter is set up for.</summary>
internal sealed record FilterContext(FrameFormat Format, StripeWorkers Workers)
{
    public int VectorBits { get; init; } = Simd.VectorBits.Best;

    /// <summary>What dark frames showed, if any were given. Only filters that take any layout can rely on it.</summary>
    public DarkFindings? Dark { get; init; }

    /// <summary>What flat frames showed, if any were given.</summary>
    public Shading? Shading { get; init; }

    /// <summary>
    /// The source's format. Where samples were widened to floats, its type and depth still say where they clip.
    /// </summary>
    public FrameFormat Recorded { get; init; } = Format;

    /// <summary>Values that mark a sample as having no measurement, such as a depth camera's zero.</summary>
    public IReadOnlyList<double> InvalidValues { get; init; } = [];

    /// <summary>Regions that hold a mirror image of their surroundings, and will get their own samples back.</summary>
    public IReadOnlyList<Rectangle> Kept { get; init; } = [];

    /// <summary>Each frame must come out before the next goes in, so no filter may look ahead.</summary>
    public bool IsLive { get; init; }

    /// <summary>The place in its clip of the first frame that the filter is given.</summary>
    public long FirstFrame { get; init; }

    /// <summary>How many bytes a job may take: most of its allocation.</summary>
    public long Memory { get; init; } = Allocation.Current.Memory / 8 * 7;

    /// <summary>How many filters like this one share that, as those of two fields do.</summary>
    public int Sharers { get; init; } = 1;

    public Action<string>? Warn { get; init; }

    /// <summary>Is told where a subject may have been removed. Without it, no filter looks.</summary>
    public LossLog? Losses { get; init; }

    /// <summary>Is told the share that is done of a long wait for the first frame. It may throw to end that.</summary>
    public Action<double>? Filling { get; init; }

    /// <summary>For one of several like filters that work on each frame in turn. The first warns for all.</summary>
    public FilterContext ForPart(int index, int count) => this with
    {
        Sharers = Sharers * count,
        Warn = index == 0 ? Warn : null,
        Filling = Filling is { } tell ? share => tell((index + share) / count) : null,
    };

    /// <summary>For the clip of one place in a tile that repeats, such as a field.</summary>
    public FilterContext ForPiece(FrameFormat format, Point place, Size period)
    {
        int Across(int x) => (x - place.X + period.Width - 1) / period.Width;
        int Down(int y) => (y - place.Y + period.Height - 1) / period.Height;
        return this with
        {
            Format = format,
            Dark = Dark?.Piece(place, period),
            Kept = [.. Kept.Select(region => Rectangle.FromLTRB(Across(region.Left), Down(region.Top), Across(region.Right), Down(region.Bottom)))],
        };
    }
}

/// <summary>Sets up a filter whose settings are already chosen.</summary>
internal delegate IFilter FilterFactory(FilterContext context);
