using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>The search for one window's best match.</summary>
internal unsafe struct Match(IPatches patches, ReadOnlySurface now, ReadOnlySurface past, float enough)
{
    private const int Window = MotionField.Window, Reach = Surface.Near - 1;

    private float* _window;
    private int _left, _top, _x, _y, _refusedX, _refusedY;
    private float _cost;
    private CostCross _costs;

    /// <summary>Starts from the likeliest vector. Gives its cost if that is low enough to look no further.</summary>
    [MethodImpl(Jit.Inline)]
    public float? Start(int centreX, int centreY, float x, float y)
    {
        // A window stays inside the frame where it can, since the mirrored border moves the other way.
        _left = Numbers.Clamp(centreX - Window / 2, now.Width < Window ? -Surface.Near : 0,
            Math.Max(now.Width - Window, -Surface.Near));
        _top = Numbers.Clamp(centreY - Window / 2, now.Height < Window ? -Surface.Near : 0,
            Math.Max(now.Height - Window, -Surface.Near));
        _window = now[_top] + _left;
        _refusedX = _refusedY = int.MinValue / 2;
        (_x, _y) = Within(Numbers.Round(x), Numbers.Round(y));
        _cost = patches.Cost(_window, past[_top + _y] + _left + _x, now.Stride);
        return _cost < enough ? _cost : null;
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

    /// <summary>Walks downhill.</summary>
    [MethodImpl(Jit.Inline)]
    public void Descend()
    {
        MoveTo(_x, _y);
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

    /// <summary>
    /// Takes the fraction from a parabola with the neighbours' curvature. Their slope would not do: it is skewed by
    /// whatever lies on the window's edge.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public readonly (float X, float Y, float Cost) Finish() => (
        _x + Vertex(_costs.PullX, _costs.Left + _costs.Right, _costs.Centre),
        _y + Vertex(_costs.PullY, _costs.Up + _costs.Down, _costs.Centre),
        _costs.Centre);

    [MethodImpl(Jit.Inline)]
    private static float Vertex(float pull, float beside, float at) =>
        float.ClampNative(pull / (float.MaxNative(beside - 2 * at, 0) + MotionRule.FractionDamping * at + 1e-3f),
            -MotionRule.MostFraction, MotionRule.MostFraction);

    [MethodImpl(Jit.Hot)]
    private void Consider(int x, int y)
    {
        (x, y) = Within(x, y);
        if (x == _refusedX && y == _refusedY)
        {
            return;
        }

        float cost = patches.Cost(_window, past[_top + y] + _left + x, now.Stride);
        if (cost * MotionRule.Margin < _cost)
        {
            (_x, _y, _cost) = (x, y, cost);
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
