using System.Drawing;
using System.Runtime.CompilerServices;

namespace VideoDenoise.Live.Triggering;

/// <summary>A summed-area table, which gives the sum over any rectangle in four look-ups. It is filled from the top.</summary>
internal sealed class SummedArea(int width, int height)
{
    private readonly int _pitch = width + 1;
    private readonly double[] _sums = new double[(width + 1) * (height + 1)];

    /// <summary>Where a row's values go, before <see cref="Accumulate"/>.</summary>
    public Span<double> Row(int y) => _sums.AsSpan((y + 1) * _pitch + 1, _pitch - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(int y)
    {
        Span<double> row = Row(y), above = Row(y - 1);
        double left = 0;
        for (int x = 0; x < row.Length; x++)
        {
            left += row[x];
            row[x] = left + above[x];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(in Rectangle area)
    {
        int top = area.Y * _pitch + area.X, bottom = top + area.Height * _pitch;
        return _sums[bottom + area.Width] - _sums[bottom] - _sums[top + area.Width] + _sums[top];
    }
}
