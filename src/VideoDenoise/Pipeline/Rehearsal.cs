using VideoDenoise.Filters.Chains;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Puts two tiny frames through a throwaway chain, so that its kernels are compiled while the first real frame is read.
/// </summary>
internal static class Rehearsal
{
    private const int Side = 32;

    public static void Run(FilterChain chain, FilterContext context)
    {
        FrameFormat format = context.Format with { Width = Side, Height = Side };
        using PictureBuffer first = new(format), second = new(format), output = new(format);
        Random grain = new(0);
        foreach (PictureBuffer frame in (PictureBuffer[])[first, second])
        {
            foreach (ref byte sample in frame.Bytes)
            {
                sample = (byte)grain.Next(2);
            }
        }

        foreach (IFilter stage in chain.Build(context with { Format = format }))
        {
            using (stage)
            {
                stage.Apply(first.Picture, output.Picture, stage.Lookahead > 0 ? [second.Picture] : []);
                stage.Apply(second.Picture, output.Picture, []);
            }
        }
    }
}
