using System.Drawing;
using System.Numerics;

namespace VideoDenoise.Auditing;

/// <summary>A probe's look in one frame, scaled to a visibility of one.</summary>
internal sealed class Shape
{
    // Values under this share of the peak are left out, so that a shape ends somewhere.
    private const double Faintest = 0.02;

    private readonly float[] _values, _weights;

    /// <param name="box">Where it may lie. What is outside the frame is cut off.</param>
    /// <param name="paint">Its value at a pixel.</param>
    /// <param name="deviations">The noise's.</param>
    /// <param name="frame">Which frame of those.</param>
    public Shape(Rectangle box, Func<int, int, double> paint, PlaneStack deviations, int frame)
    {
        Box = box = Rectangle.Intersect(box, new(default, deviations.Size));
        (_values, _weights) = (new float[box.Width * box.Height], new float[box.Width * box.Height]);
        double energy = 0;
        for (int y = box.Top, i = 0; y < box.Bottom; y++)
        {
            for (int x = box.Left; x < box.Right; x++, i++)
            {
                (double value, double deviation) = (paint(x, y), deviations.Row(frame, y)[x]);
                (_values[i], _weights[i]) = ((float)value, (float)(value / (deviation * deviation)));
                energy += value * value / (deviation * deviation);
            }
        }

        Unit = energy > 0 ? 1 / Math.Sqrt(energy) : double.PositiveInfinity;
    }

    public Rectangle Box { get; }

    /// <summary>What was painted is multiplied by this. It is infinite where nothing was.</summary>
    public double Unit { get; }

    /// <summary>A Gaussian of a distance, which ends where it is faint.</summary>
    public static double Bell(double distance, double width) =>
        Math.Abs(distance) < 3 * width && Math.Exp(-distance * distance / (2 * width * width)) is > Faintest and var value ? value : 0;

    public void AddTo(PlaneStack target, int frame, double visibility)
    {
        float scale = (float)(visibility * Unit);
        for (int y = 0; y < Box.Height; y++)
        {
            Span<float> row = target.Row(frame, Box.Y + y).Slice(Box.X, Box.Width), values = _values.AsSpan(y * Box.Width, Box.Width);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] += scale * values[x];
            }
        }
    }

    /// <summary>Whether the scene has the light for this to be taken from it.</summary>
    public bool CanBeDark(SceneNoise scene, int frame, double visibility) => Enumerable.Range(0, _values.Length)
        .All(i => _values[i] == 0 || visibility * Unit * _values[i] < scene.Room(frame, Box.X + i % Box.Width, Box.Y + i / Box.Width));

    /// <summary>The visibility that the matched filter finds in the difference of two frames.</summary>
    public double Match(PlaneStack with, PlaneStack without, int frame)
    {
        double sum = 0;
        for (int y = 0; y < Box.Height; y++)
        {
            Span<float> weights = _weights.AsSpan(y * Box.Width, Box.Width);
            Span<float> first = with.Row(frame, Box.Y + y)[Box.X..], second = without.Row(frame, Box.Y + y)[Box.X..];
            (int x, Vector<float> sums) = (0, default);
            for (; x <= weights.Length - Vector<float>.Count; x += Vector<float>.Count)
            {
                sums += new Vector<float>(weights[x..]) * (new Vector<float>(first[x..]) - new Vector<float>(second[x..]));
            }

            for (sum += Vector.Sum(sums); x < weights.Length; x++)
            {
                sum += weights[x] * (first[x] - second[x]);
            }
        }

        return sum * Unit;
    }
}

/// <summary>A shape in one frame.</summary>
/// <param name="Frame">Of the excerpt.</param>
/// <param name="Shape">Its look.</param>
/// <param name="Centre">Its place, in pixels.</param>
/// <param name="Phase">It shows at the cosine of this times its visibility, so a dark one has π.</param>
internal readonly record struct Appearance(int Frame, Shape Shape, PointF Centre, double Phase = 0);
