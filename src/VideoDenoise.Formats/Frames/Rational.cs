using System.Numerics;

namespace VideoDenoise.Formats.Frames;

/// <summary>An exact ratio in lowest terms: a rate, a time base or a pixel's aspect.</summary>
internal readonly record struct Rational
{
    public Rational(long numerator, long denominator = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        long divisor = (long)BigInteger.GreatestCommonDivisor(numerator, denominator);
        Numerator = numerator / divisor;
        Denominator = denominator / divisor;
    }

    public long Numerator { get; }

    public long Denominator { get; }

    public double Value => (double)Numerator / Denominator;

    public Rational Inverse => new(Denominator, Numerator);

    public override string ToString() => FormattableString.Invariant($"{Numerator}/{Denominator}");
}
