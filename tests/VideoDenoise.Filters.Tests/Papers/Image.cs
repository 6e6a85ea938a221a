using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Tests.Papers;

/// <summary>A picture's samples, plane after plane, and ways to put them through a filter.</summary>
internal sealed unsafe record Image(FrameFormat Format, int[] Samples)
{
    private const byte Untouched = 0xA5;

    public static Image Of(FrameFormat format, Func<int, int, int, int> sampleAt) =>
        new(format, [.. Places(format).Select(at => sampleAt(at.Plane, at.X, at.Y))]);

    /// <summary>
    /// Slopes and edges under grain and impulses. <paramref name="offset"/> shifts it toward black or white, in 8-bit
    /// levels.
    /// </summary>
    public static Image Noisy(FrameFormat format, double impulses = 0.15, int offset = 0)
    {
        Random random = new(format.Width * 1000 + format.Height);
        return Of(format, (plane, x, y) =>
        {
            double level = offset + 60 + 25 * plane + (x + 2 * y) % 41 * 2 + 14 * (random.NextDouble() - 0.5);
            level = random.NextDouble() < impulses ? 300 * random.NextDouble() - 22 : level;
            return (int)Math.Clamp(level * format.Level(), 0, format.MaxValue);
        });
    }

    public int this[int plane, int x, int y] =>
        Samples[Format.PlaneOffset(plane) / Format.BytesPerSample + y * Format.PlaneWidth(plane) + x];

    public Image Filtered(string chain, int? vectorBits = null, int threads = 1)
    {
        using StripeWorkers workers = new(threads);
        return Filtered(
            new FilterChain(chain).Build(new(Format, workers) { VectorBits = vectorBits ?? VectorBits.Best }));
    }

    /// <summary>Runs the stages in turn, and disposes of them.</summary>
    public Image Filtered(params IFilter[] stages) => stages.Aggregate(this, (image, stage) =>
    {
        using (stage)
        {
            return image.Through((input, output) => stage.Apply(input, output, []));
        }
    });

    public Image ByDefinition(string filter)
    {
        (FilterDefinition definition, Arguments arguments) =
            ChainParser.Parse(filter, Catalogue.Filters, "filter").Single();
        return Through((input, output) => definition.Scalar!(arguments, input, output));
    }

    /// <summary>The output's rows have gaps between them, which must stay as they were.</summary>
    public Image Through(Action<Picture, Picture> filter, FrameFormat? resultFormat = null)
    {
        FrameFormat format = resultFormat ?? Format;
        int stride = format.Width * format.BytesPerSample + 6, planeBytes = stride * (format.Height + 2);
        using PictureBuffer input = new(Format);
        using NativeBuffer memory = new(format.PlaneCount * planeBytes);
        Span<byte> bytes = new(memory.Data, (int)memory.Length);
        bytes.Fill(Untouched);
        Picture output = new(format, [.. Enumerable.Range(0, format.PlaneCount).Select(plane =>
            new Plane(memory.Data + plane * planeBytes + stride, format.PlaneWidth(plane), format.PlaneHeight(plane),
                stride))]);
        foreach (var (at, sample) in Places(Format).Zip(Samples))
        {
            input.Picture.Set(at.Plane, at.X, at.Y, sample);
        }

        filter(input.Picture, output);
        Image result = Of(format, (plane, x, y) => output.Get(plane, x, y));
        foreach (var (plane, x, y) in Places(format))
        {
            output.Set(plane, x, y, Untouched * 0x101);
        }

        Assert.False(bytes.ContainsAnyExcept(Untouched),
            $"The filter wrote outside a {format.Width}x{format.Height} picture.");
        return result;
    }

    public double Psnr(Image truth) =>
        10 * Math.Log10(
            Math.Pow(Format.MaxValue, 2) / Samples.Zip(truth.Samples, (a, b) => Math.Pow(a - b, 2)).Average());

    /// <summary>How many samples differ by more than <paramref name="tolerance"/>.</summary>
    public int CountOff(Image other, double tolerance) =>
        Samples.Zip(other.Samples).Count(pair => Math.Abs(pair.First - pair.Second) > tolerance);

    public static IEnumerable<(int Plane, int X, int Y)> Places(FrameFormat format)
    {
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            for (int y = 0, width = format.PlaneWidth(plane); y < format.PlaneHeight(plane); y++)
            {
                for (int x = 0; x < width; x++)
                {
                    yield return (plane, x, y);
                }
            }
        }
    }
}
