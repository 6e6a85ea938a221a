namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Notices a cut, or any other upset after which the past is of no use: most of the picture suddenly matches far worse.
/// </summary>
internal sealed class CutDetector(MotionField coarse)
{
    private const int MostCells = 512;
    private const float Jump = 2.5f, Decay = 0.9f;

    // Costs under the noise of rounding tell of nothing.
    private const float LeastCost = 0.05f;

    private readonly float[] _costs = new float[Math.Min(coarse.Columns * coarse.Rows, MostCells)];
    private float _usual = float.PositiveInfinity;

    /// <summary>Call once after each search.</summary>
    public bool IsCut()
    {
        for (int i = 0; i < _costs.Length; i++)
        {
            int cell = (int)((long)i * coarse.Columns * coarse.Rows / _costs.Length);
            _costs[i] = coarse.Cost[cell % coarse.Columns, cell / coarse.Columns];
        }

        Array.Sort(_costs);
        float cost = _costs[_costs.Length / 2] + LeastCost;
        bool cut = cost > Jump * _usual;

        // The usual cost sinks slowly, so that the frame after a repeated one is no cut.
        _usual = cut || float.IsInfinity(_usual) ? cost : MathF.Max(cost, Decay * _usual);
        return cut;
    }

    public void Forget() => _usual = float.PositiveInfinity;
}
