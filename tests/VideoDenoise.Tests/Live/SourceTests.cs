using VideoDenoise.Formats.Text;
using VideoDenoise.Live.Sources;

namespace VideoDenoise.Tests.Live;

public sealed class SourceTests
{
    [Theory]
    [InlineData("rtsp://ann:secret@camera/1", "rtsp://ann:***@camera/1")]
    [InlineData("rtsp://ann:p@ss/w:rd@camera:554/1", "rtsp://ann:***@camera:554/1")]
    [InlineData("http://camera/video?user=ann&pwd=secret&size=2", "http://camera/video?user=ann&pwd=***&size=2")]
    [InlineData("http://camera:8080/video", "http://camera:8080/video")]
    [InlineData("take:1@night.mp4", "take:1@night.mp4")]
    public void Only_passwords_are_masked(string url, string shown) => Assert.Equal(shown, Passwords.Hide(url));

    [Fact]
    public void Capture_times_follow_the_feeds_clock_until_it_jumps()
    {
        CaptureClock clock = new();
        (double Own, double Arrival)[] frames =
            [(500, 10), (500.04, 10.07), (0, 10.17), (0.04, 10.17), (9000, 10.27), (double.NaN, 10.27)];

        Assert.Equal([0, 40_000, 140_000, 180_000, 280_000, 280_001],
            frames.Select(frame => clock.Next(frame.Own, frame.Arrival)));
    }

    [Fact]
    public void Piped_frames_keep_their_rate_through_bursts_and_jitter_but_show_a_pause()
    {
        CaptureClock clock = new();
        double[] arrivals = [10, 10, 10, 10.2, 10.2, 12.1, 12.1];

        Assert.Equal([0, 40_000, 80_000, 120_000, 160_000, 2_000_000, 2_040_000],
            arrivals.Select((arrival, i) => clock.NextPaced(i / 25.0, arrival)));
    }
}
