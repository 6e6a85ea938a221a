namespace VideoDenoise.Figures.Harness;

/// <summary>
/// One row of a table. <paramref name="Met"/> says whether the must holds, and is null where there is none.
/// </summary>
internal sealed record Figure(string Name, string Must, string Aim, string Measured, bool? Met = null)
{
    /// <summary>
    /// A figure that is better the lower it is. <paramref name="unit"/> follows each number, as in <c>" MB"</c>.
    /// </summary>
    public static Figure AtMost(
        string name, double measured, double? must, double? aim, string unit, string? detail = null) =>
        new(name, Write(must, unit), Write(aim, unit), Write(measured, unit, detail),
            must is null ? null : measured <= must);

    /// <summary>A figure that is better the higher it is.</summary>
    public static Figure AtLeast(
        string name, double measured, double? must, double? aim, string unit, string? detail = null) =>
        AtMost(name, measured, must, aim, unit, detail) with { Met = must is null ? null : measured >= must };

    /// <summary>Our time over a peer's.</summary>
    public static Figure Ratio(string name, (double Ours, double Peer) seconds, double? must, double? aim) =>
        AtMost(name, seconds.Ours / seconds.Peer, must, aim, "x", $"{seconds.Ours:F2} s over {seconds.Peer:F2} s");

    private static string Write(double? value, string unit, string? detail = null) =>
        value is null
            ? ""
            : (Math.Abs(value.Value) < 100 ? $"{value:0.##}" : $"{value:N0}") + unit
                + (detail is null ? "" : $" ({detail})");
}
