using System.Diagnostics;

namespace VideoDenoise.Pipeline;

/// <summary>Runs a filter, which it owns, from each frame into a fresh one.</summary>
internal sealed class FilterStage(IFilter filter, FramePool pool) : IStage
{
    public int Lookbehind => filter.Lookbehind;

    public int Lookahead => filter.Lookahead;

    public FrameFormat? OutputFormat => filter.OutputFormat;

    public Frame Apply(Frame frame, ReadOnlySpan<Picture> ahead)
    {
        Frame? output = null;
        try
        {
            output = pool.Rent(filter.OutputFormat ?? frame.Picture.Format);
            long began = Stopwatch.GetTimestamp();
            filter.Apply(frame.Picture, output.Picture, ahead);
            output.Succeed(frame);
            output.Times.Filter += Stopwatch.GetTimestamp() - began;
            return output;
        }
        catch
        {
            pool.Return(output);
            throw;
        }
        finally
        {
            pool.Return(frame);
        }
    }

    public MeasuredNoise? DescribeNoise() => filter.DescribeNoise();

    public void Dispose() => filter.Dispose();
}
