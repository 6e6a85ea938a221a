using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>The search for one window's best match.</summary>
internal unsafe struct Match(IPatches patches, ReadOnlySurface now, ReadOnlySurface past)
{
    private const int Window = MotionField.Window,  Reach = Surface.Border - 1;

    private float* _window;
    private int _left, _top, _x, _y, _refusedX, _refusedY;
    private CostCross _costs;

    /// <summary>Starts from the likeliest vector.</summary>
    [MethodImpl(Jit.Inline)]
    public void Start(int centreX, int centreY, float x, float y)
    {
        // A window stays inside the frame where it can, since the mirrored border moves the other way.
        _left = Numbers.Clamp(centreX - Window / 2, now.Width < Window ? -Surface.Near : 0,
            Math.Max(now.Width - Window, -Surface.Near));
        _top = Numbers.Clamp(centreY - Window / 2, now.Height < Window ? -Surface.Near : 0,
            Math.Max(now.Height - Window, -Surface.Near));
        _window = now[_top] + _left;
        _refusedX = _refusedY = int.MinValue / 2;
        MoveTo(Numbers.Round(x), Numbers.Round(y));
    }

    /// <summary>
    /// Skips a vector that walking downhill would reach anyway, or that is like the last one refused.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Try(float x, float y)
    {
        int wholeX = Numbers.Round(x), wholeY = Numbers.Round(y);
        if ((uint)(wholeX - _x + 1) > 2 | (uint)(wholeY - _y + 1) > 2)
        {
            Consider(wholeX, wholeY);
        }
    }

    /// <summary>How sure the vector is across and down, as one over its variance.</summary>
    public readonly (float Xx, float Yy) Precision =>
        (Sureness(_costs.Left + _costs.Right), Sureness(_costs.Up + _costs.Down));

    /// <summary>Walks downhill.</summary>
    [MethodImpl(Jit.Inline)]
    public void Descend()
    {
        for (int step = 0; step < MotionRule.MostSteps; step++)
        {
            float across = float.MinNative(_costs.Left, _costs.Right), along = float.MinNative(_costs.Up, _costs.Down);
            if (float.MinNative(across, along) * MotionRule.Margin >= _costs.Centre)
            {
                break;
            }

            MoveTo(across < along ? _x + (_costs.Left < _costs.Right ? -1 : 1) : _x,
                across < along ? _y : _y + (_costs.Up < _costs.Down ? -1 : 1));
        }
        }

    /// <summary>Goes back to a vector unless it costs <paramref name="margin"/> times as much.</summary>
    [MethodImpl(Jit.Inline)]
    public void Prefer(float x, float y, float margin)
    {
        (int wholeX, int wholeY) = Within(Numbers.Round(x), Numbers.Round(y));
        if ((wholeX != _x || wholeY != _y)
            && patches.Cost(_window, past[_top + wholeY] + _left + wholeX, now.Stride) < margin * _costs.Centre)
        {
            MoveTo(wholeX, wholeY);
        }
    }

    /// <summary>Takes the fraction from a parabola through the neighbours' costs.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly (float X, float Y, float Cost) Finish() =>
        (_x + Vertex(_costs.Left, _costs.Centre, _costs.Right), _y + Vertex(_costs.Up, _costs.Centre, _costs.Down),
            _costs.Centre);

    [MethodImpl(Jit.Inline)]
    private readonly float Sureness(float beside) =>
        Window * Window / 2
            * (float.MaxNative(beside - 2 * _costs.Centre, 0) / (_costs.Centre + 1e-3f) + MotionRule.FractionDamping);

    [MethodImpl(Jit.Inline)]
    private static float Vertex(float before, float at, float after) =>
        float.ClampNative(
            0.5f * (before - after)
                / (float.MaxNative(before + after - 2 * at, 0) + MotionRule.FractionDamping * at + 1e-3f),
            -MotionRule.MostFraction, MotionRule.MostFraction);

    [MethodImpl(Jit.Hot)]
    private void Consider(int x, int y)
    {
        (x, y) = Within(x, y);
        if (x == _refusedX && y == _refusedY)
        {
            return;
        }

        if (patches.Cost(_window, past[_top + y] + _left + x, now.Stride) * MotionRule.Margin < _costs.Centre)
        {
            MoveTo(x, y);
        }
        else
        {
            (_refusedX, _refusedY) = (x, y);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MoveTo(int x, int y)
    {
        (_x, _y) = Within(x, y);
        _costs = patches.Costs(_window, past[_top + _y] + _left + _x, now.Stride);
    }

    [MethodImpl(Jit.Inline)]
    private readonly (int X, int Y) Within(int x, int y) =>
        (Within(x, _left, past.Width), Within(y, _top, past.Height));

    // Across a frame thinner than the window, the mirror images would match as well as the picture.
    [MethodImpl(Jit.Inline)]
    private static int Within(int shift, int start, int length) =>
        length < Window ? 0 : Numbers.Clamp(shift, -Reach - start, length + Reach - Window - start);
}
