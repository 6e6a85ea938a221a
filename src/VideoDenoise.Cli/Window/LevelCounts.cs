using System.Numerics;
using System.Runtime.CompilerServices;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Cli.Window;

/// <summary>
/// A frame's histogram from black to white, and the shares of its samples at each end. Of YUV, only the luma counts.
/// </summary>
internal sealed class LevelCounts
{
    public const int Bins = 256;

    // A camera of ten bits or more may send them at the top of sixteen, and so never reach 65535.
    private const int MostUnusedBits = 6;

    private float[] _row = [];

    public int[] Counts { get; } = new int[Bins];

    public double BlackShare { get; private set; }

    public double ClippedShare { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(Picture picture)
    {
        FrameFormat format = picture.Format;
        Array.Resize(ref _row, format.Width);
        Array.Clear(Counts);
        (float black, float white) = Ends(picture);
        float scale = Bins / (white - black);
        int planes = format.Layout == Layout.Rgb ? 3 : 1;
        long atBlack = 0, atWhite = 0;
        for (int row = 0; row < planes * format.Height; row++)
        {
            SampleRows.Read(picture, row / format.Height, row % format.Height, _row);
            foreach (float sample in _row)
            {
                Counts[Math.Clamp((int)((sample - black) * scale), 0, Bins - 1)]++;
                atBlack += sample <= black ? 1 : 0;
                atWhite += sample >= white ? 1 : 0;
            }
        }

        double samples = (double)planes * format.Height * format.Width;
        (BlackShare, ClippedShare) = (atBlack / samples, atWhite / samples);
    }

    private static (float Black, float White) Ends(Picture picture) => picture.Format switch
    {
        { SampleType: SampleType.Float } => (0, 1),
        { FitsUInt16: false, Range: var (least, greatest) } => ((float)least, (float)greatest),
        { LimitedRange: true, BitDepth: var depth } => (16 << (depth - 8), 235 << (depth - 8)),
        { BitDepth: 16 } => (0, ushort.MaxValue + 1 - (1 << UnusedBits(picture))),
        var format => (0, format.MaxValue),
    };

    private static int UnusedBits(Picture picture) =>
        BitOperations.TrailingZeroCount(SampleWords.Union(SampleWords.Of(picture)) | 1 << MostUnusedBits);
}
