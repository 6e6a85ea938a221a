using System.Drawing;
using System.Text.Json.Nodes;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Review;

/// <summary>The mean of a box in each frame, raw and cleaned. Whole frames are filtered, as an export would.</summary>
internal static class BoxMeans
{
    public const int MostFrames = 100_000;

    public static JsonObject Measure(
        OpenClip clip, ServedFolder folder, Cleaning cleaning, Selection selection, int layer, BackgroundTask task)
    {
        Rectangle box = selection.Box ?? throw new UsageException("Draw a box first.");
        if (selection.Count > MostFrames)
        {
            throw new UsageException($"A plot holds at most {MostFrames} frames. Mark a shorter stretch.");
        }

        Plan plan = cleaning.Plan(clip, folder, null, task.Warn, task.Cancellation);
        using StripeWorkers workers = new(ThreadCount.Default);
        FilterContext context = new(clip.Info.Format, workers) { Warn = task.Warn };
        long start = Math.Max(selection.First - plan.Lookbehind(context), 0);
        Queue<double?> waiting = [];
        using FrameReader reader = clip.NewReader();
        using FilterRun run = new(plan, context, reader, layer, start)
        {
            Reading = frame => waiting.Enqueue(Mean(frame.Picture, box)),
        };
        JsonArray frames = [], seconds = [], raw = [], cleaned = [];
        while (run.Next <= selection.Last && run.Filter(task.Cancellation) is { } frame && frame.Index <= selection.Last)
        {
            double? before = waiting.Dequeue();
            if (frame.Index >= selection.First)
            {
                frames.Add((JsonNode)frame.Index);
                seconds.Add((JsonNode?)clip.SecondsAt(frame.Timestamp));
                raw.Add((JsonNode?)before);
                cleaned.Add((JsonNode?)Mean(frame.Picture, box));
            }

            task.Tell(run.Next - start, selection.Last + 1 - start);
        }

        if (reader.Source(task.Cancellation).Damage is { } damage)
        {
            task.Warn(damage);
        }

        return new() { ["frames"] = frames, ["seconds"] = seconds, ["raw"] = raw, ["cleaned"] = cleaned };
    }

    // Over R, G and B alike, and of YUV over luma. Samples that are not finite are left out.
    private static double? Mean(Picture picture, Rectangle box)
    {
        float[] row = new float[box.Width];
        (double sum, long count) = (0, 0);
        for (int plane = 0; plane < (picture.Format.Layout == Layout.Rgb ? 3 : 1); plane++)
        {
            for (int y = box.Top; y < box.Bottom; y++)
            {
                SampleRows.Read(picture, plane, box.X, y, row);
                foreach (float sample in row)
                {
                    (sum, count) = float.IsFinite(sample) ? (sum + sample, count + 1) : (sum, count);
                }
            }
        }

        return count == 0 ? null : sum / count;
    }
}
