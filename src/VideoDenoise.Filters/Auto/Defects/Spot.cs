using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>A defect: one pixel, or the 3x3 tent that demosaicing makes of it.</summary>
/// <param name="Plane">Where it lies.</param>
/// <param name="X">Its column.</param>
/// <param name="Y">Its row.</param>
/// <param name="Rise">How far it stands out, or zero where that was not measured.</param>
/// <param name="IsTent">Which of the two it is.</param>
internal readonly record struct Spot(int Plane, int X, int Y, float Rise, bool IsTent)
{
    /// <summary>How far it stands out in a frame.</summary>
    public float RiseIn(in PlaneView frame) =>
        frame[Plane, X, Y] - (IsTent ? RingMean(frame, Plane) : MedianBeside(frame));

    public void Repair(PlaneView frame)
    {
        FrameFormat format = frame.Format;
        if (!IsTent)
        {
            frame[Plane, X, Y] = MedianBeside(frame);
        }
        else if (format.Layout == Layout.Rgb)
        {
            // The other colours are unharmed, and lend their detail.
            int second = (Plane + 1) % 3, third = (Plane + 2) % 3;
            float tint = RingMean(frame, Plane) - (RingMean(frame, second) + RingMean(frame, third)) / 2;
            for (int y = Y - 1; y <= Y + 1; y++)
            {
                for (int x = X - 1; x <= X + 1; x++)
                {
                    frame[Plane, x, y] = tint + (frame[second, x, y] + frame[third, x, y]) / 2;
                }
            }
        }
        else
        {
            for (int plane = 0; plane < 3; plane++)
            {
                (int shiftX, int shiftY) = plane == 0 ? (0, 0) : (format.ChromaShiftX, format.ChromaShiftY);

                // Subsampling smears it further.
                Bridge(frame, plane, X - 1 - shiftX >> shiftX, X + 1 + shiftX >> shiftX, Y - 1 - shiftY >> shiftY,
                    Y + 1 + shiftY >> shiftY);
            }
        }
    }

    /// <summary>Fills a rectangle from the pixels just outside it.</summary>
    private static void Bridge(PlaneView frame, int plane, int left, int right, int top, int bottom)
    {
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                float across = float.Lerp(
                    frame[plane, left - 1, y], frame[plane, right + 1, y], (x - left + 1f) / (right - left + 2));
                float down = float.Lerp(frame[plane, x, top - 1], frame[plane, x, bottom + 1],
                    (y - top + 1f) / (bottom - top + 2));
                frame[plane, x, y] = (across + down) / 2;
            }
        }
    }

    /// <summary>Of the square two pixels out.</summary>
    private float RingMean(in PlaneView frame, int plane)
    {
        float sum = 0;
        for (int i = -2; i < 2; i++)
        {
            sum += frame[plane, X + i, Y - 2] + frame[plane, X + 2, Y + i] + frame[plane, X - i, Y + 2]
                + frame[plane, X - 2, Y - i];
        }

        return sum / 16;
    }

    /// <summary>Of the four nearest pixels of its colour, so that one of them may be a defect too.</summary>
    private float MedianBeside(in PlaneView frame)
    {
        int step = frame.Format.Layout == Layout.Bayer ? 2 : 1;
        Span<float> beside = stackalloc float[4];
        int count = 0;
        foreach ((int x, int y) in (ReadOnlySpan<(int, int)>)[(X - step, Y), (X + step, Y), (X, Y - step),
            (X, Y + step)])
        {
            if ((uint)x < frame.Format.PlaneWidth(Plane) && (uint)y < frame.Format.PlaneHeight(Plane))
            {
                beside[count++] = frame[Plane, x, y];
            }
        }

        return count > 0 ? Numbers.Median(beside[..count]) : frame[Plane, X, Y];
    }
}
