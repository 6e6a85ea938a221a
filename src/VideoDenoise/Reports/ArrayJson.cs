using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.NumPy;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Reports;

/// <summary>The array that a plan makes of a clip, as <c>describe</c> gives it.</summary>
internal static class ArrayJson
{
    public static byte[] Of(IFrameSource source, Plan plan, ChainRunner chain, bool withTimes, CancellationToken cancellation)
    {
        ClipInfo clip = plan.Output with { Format = chain.OutputFormat };
        FrameFormat format = UprightSink.FormatOf(clip);
        long? frames = source.CountFrames(cancellation);
        return Json.Document(json =>
        {
            json.WriteExact("frames", frames);
            json.WriteExact("slices", clip.Axes.Slices);
            json.WriteExact("channels", clip.Axes.Channels);
            json.WriteExact("height", format.Height);
            json.WriteExact("width", format.Width);
            json.WriteExact("samples_per_pixel", format.PlaneCount);
            json.WriteString("dtype", NpyHeader.NameOf(StoredType.Of(format)));
            json.WriteExact("bit_depth", format.BitDepth);
            json.WriteExact("true_fps", clip.TrueRate?.Value);
            json.WriteExact("pixel_um", Survey.PixelMicronsOf(clip));
            json.WriteExact("lookbehind", chain.Lookbehind);
            json.WriteExact("lookahead", chain.Lookahead);
            json.WriteString("damage", source.Shortfall);
            if (withTimes && clip.TrueRate is { } taken)
            {
                // After --fps, a file's own times are those to play at.
                double step = source.Info.TimeBase.Value * source.Info.Rate.Value / taken.Value;
                json.WriteStartArray("times_s");
                for (long index = 0; index < frames; index++)
                {
                    json.WriteExactValue((source.TimeAt(index) - source.TimeAt(0)) * step);
                }

                json.WriteEndArray();
            }
        });
    }
}
