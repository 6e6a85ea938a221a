using System.Numerics;

namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// The least and the greatest of the samples that it is shown, and how many are clipped. Of YUV only the luma counts.
/// </summary>
/// <param name="format">That of the pictures to come.</param>
/// <param name="saturation">Where the camera says that its sensor is full.</param>
internal sealed class Extremes(FrameFormat format, double? saturation = null)
{
    // A sensor of so many bits or more may fill the bottom or the top of a 16-bit word, unknown to its file.
    // Some stop one short of their greatest code.
    private const int FewestSensorBits = 10;

    private readonly (double Bottom, double Top) _ends = format.LimitedRange
        ? (16 << (format.BitDepth - 8), 235 << (format.BitDepth - 8))
        : (format.Range.Least, saturation ?? format.Range.Greatest);

    private long _samples, _atBottom, _atTop, _atGreatest;

    public long Pictures { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether any sample was a number.</summary>
    public bool Exist => Least <= Greatest;

    public double Bottom => _ends.Bottom;

    /// <summary>Where samples clip.</summary>
    public double Top => IsCeilingOfFewerBits ? Greatest : _ends.Top;

    public double ShareAtBottom => (double)_atBottom / _samples;

    public double ShareAtTop => (double)(IsCeilingOfFewerBits ? _atGreatest : _atTop) / _samples;

    private bool IsCeilingOfFewerBits => format is { BitDepth: 16, FitsUInt16: true } && Greatest < _ends.Top
        && Enumerable.Range(FewestSensorBits, 16 - FewestSensorBits)
            .Any(bits => (1 << bits) - Greatest is 1 or 2 || Greatest == ((1 << bits) - 1) << (16 - bits));

    public void Add(Picture picture)
    {
        Pictures++;
        for (int plane = 0; plane < (format.Layout == Layout.Rgb ? 3 : 1); plane++)
        {
            switch (format.SampleType, format.BytesPerSample)
            {
                case (SampleType.Unsigned, 1): Add<byte>(picture[plane]); break;
                case (SampleType.Unsigned, 2): Add<ushort>(picture[plane]); break;
                case (SampleType.Unsigned, _): Add<uint>(picture[plane]); break;
                case (SampleType.Signed, 1): Add<sbyte>(picture[plane]); break;
                case (SampleType.Signed, 2): Add<short>(picture[plane]); break;
                case (SampleType.Signed, _): Add<int>(picture[plane]); break;
                default: Add<float>(picture[plane]); break;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add<T>(Plane plane) where T : unmanaged, INumber<T>
    {
        for (int y = 0; y < plane.Height; y++)
        {
            ReadOnlySpan<T> row = plane.Row<T>(y);
            (T lowest, T highest) = EndsOf(row);
            (double least, double greatest) = (double.CreateChecked(lowest), double.CreateChecked(highest));
            _samples += row.Length;
            _atGreatest = (greatest > Greatest ? 0 : _atGreatest) + (greatest >= Greatest ? row.Count(highest) : 0);
            (Least, Greatest) = (double.MinNumber(Least, least), double.MaxNumber(Greatest, greatest));
            _atBottom += least <= _ends.Bottom ? CountWithin(row, lowest, T.CreateSaturating(_ends.Bottom)) : 0;
            _atTop += greatest >= _ends.Top ? CountWithin(row, T.CreateSaturating(_ends.Top), highest) : 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (T Least, T Greatest) EndsOf<T>(ReadOnlySpan<T> row) where T : unmanaged, INumber<T>
    {
        Vector<T> lows = new(row[0]), highs = lows;
        for (; row.Length >= Vector<T>.Count; row = row[Vector<T>.Count..])
        {
            Vector<T> samples = new(row);
            (lows, highs) = (Vector.MinNumber(lows, samples), Vector.MaxNumber(highs, samples));
        }

        (T least, T greatest) = (lows[0], highs[0]);
        for (int i = 0; i < Vector<T>.Count; i++)
        {
            least = T.MinNumber(least, T.MinNumber(lows[i], i < row.Length ? row[i] : least));
            greatest = T.MaxNumber(greatest, T.MaxNumber(highs[i], i < row.Length ? row[i] : greatest));
        }

        return (least, greatest);
    }

    [MethodImpl(Jit.Hot)]
    private static int CountWithin<T>(ReadOnlySpan<T> row, T low, T high) where T : unmanaged, INumber<T>
    {
        if (low == high)
        {
            return row.Count(low);
        }

        int count = 0;
        foreach (T sample in row)
        {
            count += sample >= low && sample <= high ? 1 : 0;
        }

        return count;
    }
}
