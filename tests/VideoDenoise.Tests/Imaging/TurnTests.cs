using OpenCvSharp;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Tests.Imaging;

public class TurnTests
{
    public static MatrixTheoryData<int, bool, int> Orientations => new([0, 90, 180, 270], [false, true], [8, 16]);

    [Theory, MemberData(nameof(Orientations))]
    public void A_frame_turns_as_OpenCV_turns_it(int degrees, bool flipped, int depth)
    {
        Turn turn = new(new(degrees, flipped));
        using Frame frame = new(new(71, 37, Layout.Grey, depth)), turned = new(turn.Apply(frame.Picture.Format));
        new Random(1).NextBytes(frame.Bytes);
        using Mat expected = flipped ? frame.Mat.Flip(FlipMode.X) : frame.Mat.Clone();
        for (int done = 0; done < degrees; done += 90)
        {
            Cv2.Rotate(expected, expected, RotateFlags.Rotate90Counterclockwise);
        }

        turn.Apply(frame.Picture, turned.Picture);

        Assert.Equal(0, Cv2.Norm(expected, turned.Mat, NormTypes.INF));
    }
}
