using System.Numerics;

namespace VideoDenoise.Filters.Showing;

/// <summary>Gains for red, green and blue that make white neutral, and a matrix that follows them.</summary>
internal sealed record ColourBalance(Vector3 Gains)
{
    public static ColourBalance None { get; } = new(Vector3.One);

    /// <summary>What each shown colour takes of the balanced ones. Each row sums to 1, so grey stays grey.</summary>
    public (Vector3 Red, Vector3 Green, Vector3 Blue)? Matrix { get; init; }

    /// <summary>Splits a matrix that has the gains in it. Null unless they are those of a real light.</summary>
    public static ColourBalance? Split(Vector3 red, Vector3 green, Vector3 blue)
    {
        // The sensor's colour that the matrix takes to 1, 1, 1, by Cramer's rule.
        Vector3 white = (Vector3.Cross(green, blue) + Vector3.Cross(blue, red) + Vector3.Cross(red, green))
            / Vector3.Dot(red, Vector3.Cross(green, blue));
        return Of(new Vector3(white.Y) / white) is { } balance
            ? balance with { Matrix = (red * white, green * white, blue * white) }
            : null;
    }

    /// <summary>Null unless each gain is from 0.01 to 100.</summary>
    public static ColourBalance? Of(Vector3 gains) =>
        Vector3.GreaterThanOrEqualAll(gains, new(0.01f)) && Vector3.LessThanOrEqualAll(gains, new(100))
            ? new(gains)
            : null;

    /// <summary>As <c>--white-balance</c> takes it.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Gains.X:0.###}:{Gains.Y:0.###}:{Gains.Z:0.###}");
}
