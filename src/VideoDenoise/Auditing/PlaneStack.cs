using System.Drawing;

namespace VideoDenoise.Auditing;

/// <summary>One float for each pixel of some frames.</summary>
internal sealed class PlaneStack(Size size, int frames)
{
    private readonly float[] _values = new float[size.Width * size.Height * frames];

    public Size Size => size;

    public int Frames => frames;

    public Span<float> this[int frame] => _values.AsSpan(frame * size.Width * size.Height, size.Width * size.Height);

    public Span<float> Row(int frame, int y) => _values.AsSpan((frame * size.Height + y) * size.Width, size.Width);

    /// <summary>How many of a format's planes make up its brightness.</summary>
    public static int PlanesOfBrightness(FrameFormat format) => format.Layout == Layout.Rgb ? 3 : 1;

    /// <summary>Takes a picture's brightness. What is no number counts as zero.</summary>
    public void Read(int frame, in Picture picture)
    {
        int planes = PlanesOfBrightness(picture.Format);
        float[] samples = new float[size.Width];
        for (int y = 0; y < size.Height; y++)
        {
            Span<float> row = Row(frame, y);
            SampleRows.Read(picture, 0, y, row);
            for (int plane = 1; plane < planes; plane++)
            {
                SampleRows.Read(picture, plane, y, samples);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] += (samples[x] - row[x]) / (plane + 1);
                }
            }

            for (int x = 0; x < row.Length && picture.Format.SampleType == SampleType.Float; x++)
            {
                row[x] = float.IsFinite(row[x]) ? row[x] : 0;
            }
        }
    }

    /// <summary>A copy of a part of one frame, row by row.</summary>
    public float[] Cut(int frame, Rectangle part) =>
        [.. Enumerable.Range(part.Y, part.Height).SelectMany(y => Row(frame, y).Slice(part.X, part.Width).ToArray())];
}
