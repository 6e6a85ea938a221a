using System.Text.Json;

namespace VideoDenoise.Tests.Formats;

/// <summary>Files from cameras and acquisition programs, against the values that other readers found in them.</summary>
public class LabFileTests
{
    [Fact]
    public void Every_file_has_its_known_samples_axes_and_times()
    {
        var known = JsonElement.Parse(File.ReadAllText(Repository.Data("lab/known.json")));

        Assert.All(known.EnumerateObject().Where(file => file.Name != "Blackmagic.dng"), file =>
        {
            string path = Repository.Data($"lab/{file.Name}");
            bool hasSeries = file.Value.TryGetProperty("series", out JsonElement series);
            JsonElement[] each = hasSeries ? [.. series.EnumerateArray()] : [file.Value];
            foreach ((int index, JsonElement sums) in each.Index())
            {
                var read = Footage.Read(path, series: hasSeries ? index : null);
                AssertShape(file.Value, read);
                AssertSums(sums, read);
                AssertTimes(file.Value, read);
            }
        });
    }

    [Theory]
    [InlineData("prairie", "3 series", "2: Sequence:3, 4 frames of 128x128 in 2 channels")]
    [InlineData("prairie/TSeries-camp-005_Cycle00002_Ch2_000003.ome.tif", "3 series", "--series")]
    [InlineData("181003_multi_pos_time_course_1_MMStack.ome.tif", "--series", "1: Pos0 at (-58698.95, -33984.16), 10")]
    [InlineData("Blackmagic.dng", "DNG", "dcraw")]
    public void What_cannot_be_one_clip_says_what_to_do(string name, string cause, string remedy)
    {
        string refusal = Footage.Refusal(Repository.Data($"lab/{name}"));

        Assert.Contains(cause, refusal);
        Assert.Contains(remedy, refusal);
    }

    [Theory, InlineData("movie.stk", 0.2), InlineData("181003_multi_pos_time_course_1_MMStack.ome.tif", 0.003)]
    public void A_microscopes_exposure_is_read(string name, double seconds) =>
        Assert.Equal(seconds, Footage.Read(Repository.Data($"lab/{name}"), series: 0).Info.Details.Camera.Exposure);

    private static void AssertShape(JsonElement known, Footage read)
    {
        FrameFormat format = read.Format;
        string kind = format.SampleType switch { SampleType.Float => "float", SampleType.Signed => "int", _ => "uint" };
        Assert.Equal(
            (Number(known, "frames"), Number(known, "width"), Number(known, "height"), $"{known.GetProperty("dtype")}"),
            (read.Frames.Count / read.Info.Axes.Layers, format.Width, format.Height, kind + 8 * format.BytesPerSample));
        Assert.Equal(new((int)(Number(known, "channels") ?? 1), (int)(Number(known, "slices") ?? 1)), read.Info.Axes);
        Assert.Equal((null, Number(known, "imagej_offset")), (read.Damage, read.Info.Details.ValueScale?.Zero));

        // The scale of the folder of PNGs is known only from a notebook.
        if (Number(known, "pixel_um") is { } microns && read.Info.Details.Kind != "Image sequence")
        {
            var scale = read.Info.Details.Calibration!;
            Assert.Equal(microns, scale.MicronsPerUnit!.Value / scale.Across.Value, tolerance: 1e-5);
        }
    }

    private static void AssertSums(JsonElement known, Footage read)
    {
        int layers = read.Info.Axes.Layers;
        foreach ((string key, int first) in new[] { ("first_sum", 0), ("last_sum", read.Frames.Count - layers) })
        {
            double sum = Enumerable.Range(first, layers).SelectMany(read.Values).Sum(value => (double)value);
            Assert.Equal((Number(known, key + "_linear") ?? Number(known, key))!.Value, sum, tolerance: 0.005);
        }

        if (Number(known, "first_plane_sum") is { } plane)
        {
            Assert.Equal(plane, read.Values(0).Sum(value => (double)value));
        }
    }

    private static void AssertTimes(JsonElement known, Footage read)
    {
        Assert.Equal(Number(known, "fps") is not null, read.Info.RateIsKnown);
        Assert.Equal(1, Number(known, "fps") / read.Info.Rate.Value ?? 1, tolerance: 2e-4);
        if (known.TryGetProperty("times_s", out JsonElement times))
        {
            Assert.Equal(times.EnumerateArray().Select(time => time.GetDouble()),
                read.Seconds.Select(time => Math.Round(time, 6)));
        }
    }

    private static double? Number(JsonElement known, string key) =>
        known.TryGetProperty(key, out JsonElement value) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : null;
}
