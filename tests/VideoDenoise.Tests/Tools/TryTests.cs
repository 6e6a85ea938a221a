using OpenCvSharp;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Tests.Pipeline;
using VideoDenoise.Tests.Showing;

namespace VideoDenoise.Tests.Tools;

public sealed class TryTests : IDisposable
{
    // The clip is small.
    private const int Zoom = 6;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_tile_is_the_frame_as_denoise_would_leave_it()
    {
        string input = NoisyClip.Write(_folder["in.y4m"], frames: 30);
        string[] chains = ["auto", "auto:preset=best", "rotf:k=3,median"];

        Programs.Tool(
            ["try", input, "-o", _folder["sheet.png"], "--frame", "6",
                .. chains.SelectMany(chain => new[] { "--filter", chain })]).Succeeded();

        using Mat sheet = Cv2.ImRead(_folder["sheet.png"], ImreadModes.Grayscale);
        Assert.True(sheet.Shows(NoisyClip.Samples(6), Zoom));
        Assert.False(sheet.Shows(NoisyClip.Samples(7), Zoom));
        foreach (string chain in chains)
        {
            await new DenoiseJob(input, _folder["out.y4m"]) { Filter = chain, Overwrite = true }.RunAsync();
            Assert.True(sheet.Shows(NoisyClip.Read(_folder["out.y4m"])[6], Zoom), chain);
        }
    }

    [Fact]
    public void Faint_light_on_a_high_black_level_fills_the_range_and_twins_are_left_out()
    {
        Scenes.Paint(new(NoisyClip.Width, NoisyClip.Height, Layout.Grey, 16), 1,
            (_, _, x, y) => 32768 + x + (x * 7 + y * 13) % 5).Write(_folder["in.tif"]);

        Programs.Tool("try", _folder["in.tif"], "-o", _folder["all.png"]).Succeeded();

        // The input's tile is the first, under the heading.
        using Mat sheet = Cv2.ImRead(_folder["all.png"], ImreadModes.Grayscale);
        Assert.InRange(sheet.At<byte>(150, 20), 0, 30);
        Assert.InRange(sheet.At<byte>(150, 10 + Zoom * NoisyClip.Width - 4), 225, 255);
        int tiles = sheet.Width / (Zoom * NoisyClip.Width) * (sheet.Height / (Zoom * NoisyClip.Height + 50));
        Assert.InRange(tiles, 5, Catalogue.Filters.Count);
    }

    [Fact]
    public void Every_preset_and_filter_is_tried_on_the_start_of_a_clip_that_never_ends()
    {
        using var process = Programs.Start(new(Programs.ToolPath, ["try", "-", "-o", _folder["sheet.png"]]));

        // The chosen frame, and the long window after it.
        process.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(150)]);

        Outcome outcome = process.Ended().Succeeded();

        string[] chains = ["auto:preset=fast", "auto:preset=balanced", "auto:preset=best",
            .. Catalogue.Filters.Skip(1).Select(filter => filter.Name)];
        Assert.All(chains, chain => Assert.Contains($" fps  --filter {chain}\n", outcome.Errors));
    }
}
