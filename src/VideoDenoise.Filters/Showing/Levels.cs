using System.Globalization;

namespace VideoDenoise.Filters.Showing;

/// <summary>
/// The samples that are shown as black and as white. For YUV and limited-range clips they are those of full-range RGB.
/// </summary>
internal readonly record struct Levels(double Low, double High)
{
    // Whole numbers that are spread wider apart show as bands.
    private const int NarrowestSpan = 8;

    // An 8-bit picture that stays under this share of white is hard to judge.
    private const double Dim = 0.44;

    public double Span => High - Low;

    /// <summary>No stretch. Floats have no such levels.</summary>
    public static Levels Whole(FrameFormat format) => new(format.Range.Least, format.Range.Greatest);

    /// <summary>
    /// Round figures close around the light that was found, so that they give the same picture when typed in.
    /// </summary>
    public static Levels Around(double low, double high, FrameFormat format)
    {
        if (format.SampleType != SampleType.Float)
        {
            low = Math.Clamp(Math.Floor(low), format.Range.Least, format.Range.Greatest - NarrowestSpan);
            return new(low, Math.Clamp(Math.Ceiling(high), low + NarrowestSpan, format.Range.Greatest));
        }

        high = high > low ? high : low + Math.Max(Math.Abs(low), 1);
        double step = Math.Pow(10, Math.Floor(Math.Log10(high - low)) - 2);
        return new(Typed(Math.Floor(low / step) * step), Typed(Math.Ceiling(high / step) * step));
    }

    /// <summary>Whether a picture with this light is stretched where it is only looked at.</summary>
    public bool IsWorthStretching(FrameFormat format) =>
        format is not { BitDepth: 8, SampleType: SampleType.Unsigned } || High < Dim * format.MaxValue;

    /// <summary>As <c>--levels</c> takes it.</summary>
    public override string ToString() => $"{Text(Low)}:{Text(High)}";

    private static string Text(double value) => (value + 0.0).ToString("G12", CultureInfo.InvariantCulture);

    private static double Typed(double value) => double.Parse(Text(value), CultureInfo.InvariantCulture);
}
