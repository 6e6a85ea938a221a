using System.Diagnostics;
using VideoDenoise.Filters.Auto;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Trials;

/// <summary>Runs a chain up to an excerpt's chosen frame, and times it on whole frames.</summary>
internal static class Trial
{
    // The first frame pays for compiling and allocating. Others are timed until they add up to this.
    private static readonly TimeSpan Enough = TimeSpan.FromMilliseconds(40);

    /// <summary>The presets, then every other filter with its defaults.</summary>
    public static IEnumerable<string> Everything =>
    [
        .. Enum.GetValues<Preset>().Select(preset => $"{AutoFilter.Definition.Name}:preset={preset}".ToLowerInvariant()),
        .. Catalogue.Filters.Where(filter => filter != AutoFilter.Definition).Select(filter => filter.Name),
    ];

    /// <summary>Gives <paramref name="show"/> the filtered frame, and returns frames a second: null for a chain that does nothing.</summary>
    public static double? Run(FilterChain chain, Excerpt excerpt, StripeWorkers workers, Action<Picture> show)
    {
        IFilter[] stages = chain.Build(new(excerpt.Picture.Format, workers));
        using ChainRunner runner = new(stages, excerpt.Pool);
        int first = chain.IsTemporal ? 0 : excerpt.Chosen, next = first, timed = 0;
        TimeSpan spent = TimeSpan.Zero;
        for (int place = first; place <= excerpt.Chosen; place++)
        {
            Frame frame = runner.Next(() => excerpt.Share(next++))!;
            if (place == excerpt.Chosen)
            {
                show(frame.Picture);
            }

            Return(frame, counts: place > first);
        }

        while (stages.Length > 0 && (timed == 0 || (first == excerpt.Chosen && spent < Enough)))
        {
            Return(runner.Apply(excerpt.Share(excerpt.Chosen)!), counts: true);
        }

        return stages.Length == 0 ? null : timed / spent.TotalSeconds;

        void Return(Frame frame, bool counts)
        {
            (timed, spent) = counts ? (timed + 1, spent + Stopwatch.GetElapsedTime(0, frame.Times.Filter)) : (timed, spent);
            excerpt.Pool.Return(frame);
        }
    }
}
