using System.Numerics;

namespace VideoDenoise.Filters.Depths;

/// <summary>Stores samples as another type, as value * gain + shift.</summary>
internal sealed unsafe class DepthConverter(
    StripeWorkers workers, FrameFormat target, Func<int, (float Gain, float Shift)> scaleOfPlane) : IFilter
{
    public FrameFormat OutputFormat => target;

    /// <summary>Keeps the samples' units.</summary>
    public static DepthConverter To(FrameFormat target, StripeWorkers workers) => new(workers, target, _ => (1, 0));

    /// <summary>
    /// From samples in the units of <paramref name="recorded"/>. The greatest becomes 65535. Limited-range codes are
    /// shifted, as video defines them, and chroma stays neutral.
    /// </summary>
    public static DepthConverter ToSixteenBits(FrameFormat recorded, StripeWorkers workers)
    {
        const float Neutral = 1 << 15;
        float shifted = 1 << (16 - recorded.BitDepth), filled = FillingGain(recorded);
        return new(workers, recorded with { BitDepth = 16 }, plane =>
            recorded.LimitedRange && plane < recorded.ColourPlanes ? (shifted, 0)
            : recorded.IsChroma(plane) ? (filled, Neutral - Neutral / shifted * filled)
            : (filled, 0));
    }

    /// <summary>What takes a format's greatest sample to 65535.</summary>
    public static float FillingGain(FrameFormat format) => (float)ushort.MaxValue / format.MaxValue;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        for (int plane = 0; plane < target.PlaneCount; plane++)
        {
            workers.Run(
                input[plane].Height, SampleRows.PerStripe(input[plane].Width),
                (input, output, plane, scale: scaleOfPlane(plane)),
                static (job, rows) => Convert(job.input, job.output, job.plane, job.scale, rows));
        }
    }

    public void Dispose()
    {
        // It holds nothing.
    }

    [MethodImpl(Jit.Hot)]
    private static void Convert(
        in Picture input, in Picture output, int plane, (float Gain, float Shift) scale, Stripe rows)
    {
        int width = input[plane].Width;
        float* values = rows.Scratch.Take<float>(width + Vector<float>.Count);
        foreach (int y in rows)
        {
            SampleRows.Read(input, plane, y, new(values, width));
            new Span<float>(values + width, Vector<float>.Count).Clear();
            for (int x = 0; x < width && scale != (1, 0); x += Vector<float>.Count)
            {
                (Vector.Load(values + x) * scale.Gain + new Vector<float>(scale.Shift)).Store(values + x);
            }

            SampleRows.Write(new(values, width), output, plane, y);
        }
    }
}
