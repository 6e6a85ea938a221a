using System.Drawing;
using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Formats;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Auditing;

/// <summary>What to audit.</summary>
/// <param name="Source">The clip.</param>
/// <param name="Settings">Its calibration, layout and crop. The filter and the depth are not used.</param>
internal sealed record AuditRequest(SourceRequest Source, ProcessingSettings Settings)
{
    /// <summary>None stands for the presets.</summary>
    public IReadOnlyList<string> Chains { get; init; } = [];

    /// <summary>The excerpt's first frame. Null is the clip's middle.</summary>
    public long? Start { get; init; }

    public int Threads { get; init; } = ThreadCount.Default;

    /// <summary>Is given every file that is read, before the long work begins.</summary>
    public Action<IReadOnlyList<string>>? Opened { get; init; }
}

/// <summary>Adds known probes to an excerpt, filters it with and without them, and measures the difference.</summary>
internal static class Audit
{
    // The side of a picture of a probe.
    private const int Shown = 64;

    // A bend is drawn by the scene's slope, which holds no further than this many pixels.
    private const double MostBend = 1;

    public static AuditResult Run(AuditRequest request, CancellationToken cancellation)
    {
        FilterChain[] chains = [.. (request.Chains.Count > 0 ? request.Chains : Enum.GetValues<Preset>().Select(AutoFilter.ChainOf))
            .Distinct().Select(text => new FilterChain(text))];
        using IFrameSource source = Opening.Clip(request.Source with { Start = request.Start ?? 0, StartByRate = true }, cancellation);
        long first = request.Start ?? Math.Max((source.Info.FrameCount ?? 0) - AuditExcerpt.MostFrames, 0) / 2;
        if (request.Start is null && first > 0)
        {
            source.Seek(first);
        }

        PlanRequest plan = new(request.Settings, source.Info, $"'{request.Source.Path}'", request.Source.Warn) { Reading = request.Source.Reading };
        using AuditExcerpt excerpt = new(source, first, plan, cancellation);
        request.Opened?.Invoke([.. source.Files, .. excerpt.Files]);

        // Small frames gain more from a run on each thread than from stripes.
        FilterChain[] all = [FilterChain.None, .. chains];
        Dictionary<int, PlaneStack[]> plain = Enum.GetValues<ProbeKind>().Select(excerpt.FramesOf).Distinct()
            .ToDictionary(count => count, count => Each(all, chain => excerpt.Filter(chain, count), request.Threads, cancellation));
        ProbeResult[] probes = Each(Probe.All, probe => Try(probe, excerpt, all, plain[excerpt.FramesOf(probe.Kind)]), request.Threads, cancellation);
        return new(request.Source.Path, source.Info, [.. chains.Select(chain => chain.Text)], probes)
        {
            Window = excerpt.Window,
            First = first,
            Frames = excerpt.Frames,
            Sigma = excerpt.Noise.Sigma / Math.Sqrt(PlaneStack.PlanesOfBrightness(excerpt.Format)),
            Damage = source.Damage,
        };
    }

    private static TResult[] Each<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work, int threads, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        Parallel.ForAsync(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, (i, _) =>
        {
            results[i] = work(items[i]);
            return default;
        }).GetAwaiter().GetResult();
        return results;
    }

    /// <summary>The first chain is no filter.</summary>
    private static ProbeResult Try(Probe probe, AuditExcerpt excerpt, FilterChain[] chains, PlaneStack[] plain)
    {
        List<Gauge[]> trials = [];
        List<float[]> pictures = [];
        (double height, Rectangle shown) = (double.NaN, default);
        for (int trial = 0; trial < excerpt.Trials; trial++)
        {
            // Every visibility gets the same places, so that only it differs.
            Appearance[][] tracks = new Tracks(excerpt, (ulong)(trial * 16 + (int)probe.Kind)).Of(probe);
            double[] units = [.. tracks.SelectMany(track => track).Select(each => each.Shape.Unit).Order()];
            height = units.Length == 0 ? height : probe.Visibility * units[units.Length / 2];
            if (units.Length == 0 || (probe.Kind == ProbeKind.Vibration && height > MostBend))
            {
                continue;
            }

            PlaneStack added = excerpt.NewStack();
            foreach (Appearance each in tracks.SelectMany(track => track))
            {
                each.Shape.AddTo(added, each.Frame, probe.Visibility * Math.Cos(each.Phase));
            }

            // It is shown at its peak, and on the plainest ground.
            Appearance example = tracks.Select(track => track.Skip(track.Length / 2).MaxBy(each => Math.Cos(each.Phase))).MinBy(excerpt.DetailUnder);
            void Show(PlaneStack stack)
            {
                if (trials.Count == 0)
                {
                    pictures.Add(stack.Cut(example.Frame, shown = Around(example.Centre, stack.Size)));
                }
            }

            Show(added);
            Gauge[] gauges = [.. excerpt.FilterWith(added, chains, excerpt.FramesOf(probe.Kind)).Select((result, i) =>
            {
                Show(result);
                return new Gauge(probe, tracks, result, plain[i]);
            })];
            trials.Add(gauges);
        }

        Survival Of(int chain) => Survival.Mean([.. trials.Select(gauges => gauges[chain].Over(gauges[0])).Where(each => double.IsFinite(each.Kept))]);
        return new(probe, height, [.. Enumerable.Range(1, chains.Length - 1).Select(Of)], pictures, shown.Size);
    }

    private static Rectangle Around(PointF centre, Size frame)
    {
        (int width, int height) = (Math.Min(Shown, frame.Width), Math.Min(Shown, frame.Height));
        return new(Math.Clamp((int)centre.X - width / 2, 0, frame.Width - width), Math.Clamp((int)centre.Y - height / 2, 0, frame.Height - height), width, height);
    }
}
