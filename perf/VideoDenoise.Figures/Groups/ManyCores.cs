using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Figures.Groups;

/// <summary>
/// Times every pass of <c>auto</c> on one thread, and works out the rate on more cores than are here. It is the least
/// of three: what the passes allow, what the one thread that reads allows, and what memory allows.
/// </summary>
internal sealed class ManyCores : IFigureGroup
{
    // Assumed, not measured: about what a desktop's two channels of DDR5 sustain, and a server's eight of DDR4.
    private static readonly (int Cores, double BytesPerSecond)[] Machines = [(8, 50e9), (32, 150e9)];

    public string Name => "cores";

    public string Title => "`balanced`'s serial share, and an estimate for more cores";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        double barrier = BarrierSeconds();
        yield return Figure.AtMost("an empty pass on two threads", 1e6 * barrier, null, null, " µs");
        (string, string, int, double?, double?)[] cases =
        [
            ("1080p", bench.Real.FullHd(), bench.Real.FullHdFrames / 2, 5, 2),
            ("256x256", bench.Real.Small(), bench.Real.SmallFrames / 2, null, null),
        ];
        foreach ((string size, string clip, int frames, double? must, double? aim) in cases)
        {
            Profile frame = Profile.Of(clip, frames);
            double share = 100 * frame.SerialSeconds / frame.SecondsOn(1, barrier);
            string detail = $"{frame.PassCount:F0} passes and {frame.Bytes / 1e6:F0} MB of traffic a frame";
            bench.Quotes[$"serial-{size}"] = $"{share:F1}%";
            yield return Figure.AtMost($"{size}: the share that only one thread can do", share, must, aim, "%", detail);
            foreach ((int cores, double bandwidth) in Machines)
            {
                (double seconds, string limit) = new[]
                {
                    (frame.SecondsOn(cores, barrier), "the passes"),
                    (frame.ReadSeconds, "reading"),
                    (frame.Bytes / bandwidth, "memory"),
                }.Max();
                string gain = $"{frame.SecondsOn(1, barrier) / seconds:F1}x";
                bench.Quotes[$"cores-{cores}-{size}"] = gain;
                string name = $"{size}: estimated rate on {cores} cores over one";
                yield return new(name, Must: "", Aim: "", $"{gain}, held by {limit}");
            }
        }
    }

    // Both workers must take part, or the caller would steal the other's stripe and never wait.
    private static double BarrierSeconds()
    {
        const int Passes = 2000;
        using StripeWorkers workers = new(2);
        int[] arrived = [0];
        double[] seconds = new double[Passes];
        for (int pass = 0; pass < Passes; pass++)
        {
            long start = Stopwatch.GetTimestamp();
            workers.Run(2, 1, (arrived, all: 2 * (pass + 1)), static (job, _) =>
            {
                Interlocked.Increment(ref job.arrived[0]);
                for (SpinWait wait = default; Volatile.Read(ref job.arrived[0]) < job.all;)
                {
                    wait.SpinOnce(sleep1Threshold: -1);
                }
            });
            seconds[pass] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return seconds.Order().ElementAt(Passes / 2);
    }

    /// <summary>The means for one frame, over the second half of a run.</summary>
    /// <param name="Passes">Each pass that threads can share: among how many, and its seconds over the frames.</param>
    /// <param name="PassCount">How many of those a frame has.</param>
    /// <param name="SerialSeconds">The filter's time outside them.</param>
    /// <param name="ReadSeconds">The time to read the frame.</param>
    /// <param name="Bytes">
    /// The traffic, if all the memory in use is written once and read once, past every cache.
    /// </param>
    private sealed record Profile(
        (int Stripes, double Seconds)[] Passes, double PassCount, double SerialSeconds, double ReadSeconds, long Bytes)
    {
        public static Profile Of(string clip, int frames)
        {
            List<(int Stripes, double Seconds)> passes = new(capacity: 100 * frames);
            using StripeWorkers workers =
                new(1) { PassDone = (stripes, time) => passes.Add((stripes, time.TotalSeconds)) };
            using IFrameSource source = Clips.Open(new(clip, Console.Error.WriteLine));
            using FramePool pool = new(source.Info.Format);
            using ChainRunner chain = new(new FilterChain("auto").Build(new(pool.Format, workers)), pool);
            double reading = 0;
            Frame? Read()
            {
                long start = Stopwatch.GetTimestamp();
                Frame? frame = Stages.Capture(source, pool, default);
                reading += Stopwatch.GetElapsedTime(start).TotalSeconds;
                return frame;
            }

            double Filter(int count)
            {
                passes.Clear();
                reading = 0;
                long start = Stopwatch.GetTimestamp();
                for (int i = 0; i < count; i++)
                {
                    pool.Return(chain.Next(Read));
                }

                return Stopwatch.GetElapsedTime(start).TotalSeconds - reading;
            }

            int half = frames / 2;
            Filter(half);
            double total = Filter(half);
            (int Stripes, double Seconds)[] shared = [.. passes.Where(pass => pass.Stripes > 1)];

            // What is given back when the filter and its frames are freed is what they had touched.
            long inUse = Environment.WorkingSet;
            chain.Dispose();
            pool.Dispose();
            return new(
                [.. shared.Select(pass => (pass.Stripes, pass.Seconds / half))],
                (double)shared.Length / half,
                (total - shared.Sum(pass => pass.Seconds)) / half,
                reading / half,
                2 * Math.Max(inUse - Environment.WorkingSet, 0));
        }

        // Workers overlap in part of a barrier, so its cost is assumed to grow as the root of their number.
        public double SecondsOn(int cores, double barrier) =>
            SerialSeconds + Passes.Sum(pass => pass.Seconds / Math.Min(cores, pass.Stripes))
            + PassCount * barrier * Math.Sqrt(cores - 1);
    }
}
