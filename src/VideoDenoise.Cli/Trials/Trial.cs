using System.Diagnostics;
using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Trials;

/// <summary>Runs a chain up to an excerpt's chosen frame, and times it on whole frames.</summary>
internal static class Trial
{
    // A filter that sees one frame at a time is timed on that frame again, until its runs add up to this.
    private const double EnoughSeconds = 0.04;
    private const int MostRuns = 200;

    /// <summary>The presets, then every other filter that takes the samples, with its defaults.</summary>
    public static IEnumerable<string> Everything(FrameFormat format) =>
    [
        .. Enum.GetValues<Preset>().Select(AutoFilter.ChainOf),
        .. Catalogue.Filters.Where(filter => filter != AutoFilter.Definition)
            .Where(filter => format.FitsUInt16 || filter.TakesAnySamples)
            .Select(filter => filter.Name),
    ];

    /// <summary>
    /// Gives <paramref name="show"/> the filtered frame, and returns frames a second: null for a chain that does
    /// nothing.
    /// </summary>
    public static double? Run(Plan plan, Excerpt excerpt, StripeWorkers workers, Action<Frame> show)
    {
        FilterChain chain = plan.Filters;
        FilterContext context = new(excerpt.Source.Info.Format, workers);
        int behind = plan.Lookbehind(context), first = Math.Max(excerpt.Chosen - behind, 0), next = first;
        bool worksAhead = false;
        context = context with { FirstFrame = excerpt.Index - excerpt.Chosen + first, Filling = _ => worksAhead = true };
        using ChainRunner runner = plan.Build(context, excerpt.Pool);
        List<double> seconds = [];
        for (int place = first; place <= excerpt.Chosen; place++)
        {
            Frame frame = runner.Next(() => excerpt.Share(next++))!;
            if (place == excerpt.Chosen)
            {
                show(frame);
            }

            Return(frame);
        }

        // One frame of a window does the work of many, so the rate is over all that it took in.
        if (worksAhead)
        {
            while (runner.Next(() => null) is { } frame)
            {
                Return(frame);
            }

            return 1 / seconds.Average();
        }

        // The first frame pays for compiling and allocating, and in a temporal filter the second too.
        IEnumerable<double> timed = seconds.Skip(chain.IsTemporal ? 2 : 1);
        bool NeedsMore() => !chain.IsEmpty
            && (!timed.Any() || (!chain.IsTemporal && seconds.Count < MostRuns && timed.Sum() < EnoughSeconds));
        if (NeedsMore())
        {
            using ChainRunner again = plan.Build(context with { IsLive = true }, excerpt.Pool);
            while (NeedsMore())
            {
                Return(again.Apply(excerpt.Share(excerpt.Chosen)!));
            }
        }

        return chain.IsEmpty ? null : 1 / timed.Average();

        void Return(Frame frame)
        {
            seconds.Add((double)frame.Times.Filter / Stopwatch.Frequency);
            excerpt.Pool.Return(frame);
        }
    }
}
