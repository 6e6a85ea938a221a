using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// Notices a cut, or any other upset after which the past is of no use: most of the picture suddenly matches far worse.
/// </summary>
internal sealed class CutDetector(MotionField coarse)
{
    private const int MostCells = 128;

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
        float cost = _costs[_costs.Length / 2] + MotionRule.LeastCost;
        bool cut = cost > MotionRule.CutJump * _usual;

        _usual = cut || float.IsInfinity(_usual) ? cost : MathF.Max(cost, MotionRule.CutDecay * _usual);
        return cut;
    }

    public void Forget() => _usual = float.PositiveInfinity;
}
