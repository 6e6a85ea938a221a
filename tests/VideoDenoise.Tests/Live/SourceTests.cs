using OpenCvSharp;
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

    [Fact]
    public void What_a_camera_did_not_grant_is_said()
    {
        CameraMode granted = new((640, 480), new(30_000, 1001), "YUYV");

        Assert.Null(new CameraMode((640, 480), new(30)).Differences(granted));
        Assert.Null(new CameraMode().Differences(granted));
        Assert.Equal(
            "The camera did not grant 120 fps, MJPG. It gives 640x480, 29.97 fps, YUYV.",
            new CameraMode((640, 480), new(120), "MJPG").Differences(granted));
    }

    [Theory]
    [InlineData("GREY", new byte[] { 1, 2, 3, 4 }, new byte[] { 1, 2, 3, 4 })]
    [InlineData("GREY", new byte[] { 1, 2, 0, 3, 4, 0 }, new byte[] { 1, 2, 3, 4 })]
    [InlineData("GREY", new byte[] { 1, 2, 3, 4, 0, 0, 0 }, new byte[] { 1, 2, 3, 4 })]
    [InlineData("Y12", new byte[] { 1, 2, 3, 4, 5, 6, 0, 16 }, new byte[] { 1, 2, 3, 4, 5, 6, 255, 15 })]
    [InlineData("YUYV", new byte[] { 1, 10, 2, 20, 3, 11, 4, 21 }, new byte[] { 1, 2, 3, 4, 10, 11, 20, 21 })]
    [InlineData("YUYV", new byte[] { 1, 10, 2, 20 }, null)]
    public void A_drivers_buffer_becomes_planes(string code, byte[] buffer, byte[]? planes)
    {
        using PictureBuffer picture = new(CameraPixels.FormatOf(code, 2, 2)!);

        Assert.Equal(planes, CameraPixels.Unpack(buffer, picture.Picture) ? picture.Bytes.ToArray() : null);
    }

    [Fact]
    public void A_capture_gives_its_frames_as_RGB_with_their_times()
    {
        // A file stands in for the device, behind the same OpenCV class.
        using TempFolder folder = new();
        Programs.Ffmpeg("-f", "lavfi", "-i", "color=0xC08040:s=32x16:r=50:d=0.06,format=bgr0", "-c:v", "ffv1",
            folder["camera.avi"]);
        using CameraSource camera = new(new VideoCapture(folder["camera.avi"]));
        using Frame frame = new(camera.Info.Format);
        List<long> times = [];

        while (camera.Read(frame, default))
        {
            times.Add(frame.Timestamp);
            Assert.Equal([0xC0, 0x80, 0x40], Enumerable.Range(0, 3).Select(plane => frame.Picture.Get(plane, 31, 15)));
        }

        Assert.Equal([0, 20_000, 40_000], times);
        Assert.Equal(new Rational(50), camera.Info.Rate);
    }
}
