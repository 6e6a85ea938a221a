namespace VideoDenoise.Filters.Papers.Rlsf;

/// <summary>
/// A kernel's weight, up to a constant factor. It is given what a distance falls short of the kernel's support, so
/// that zero gives exactly zero; <c>x</c> below is the distance over the support.
/// </summary>
internal interface IWeight128
{
    static abstract Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support);
}

/// <summary>1 - x².</summary>
internal readonly struct Epanechnikov128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support) =>
        shortfall * (support + support - shortfall);
}

/// <summary>1 - x.</summary>
internal readonly struct Triangular128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support) => shortfall;
}

/// <summary>(1 - x²)².</summary>
internal readonly struct Biweight128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support)
    {
        Vector128<float> parabola = Epanechnikov128.Of(shortfall, support);
        return parabola * parabola;
    }
}

/// <summary>(1 - x²)³.</summary>
internal readonly struct Triweight128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support)
    {
        Vector128<float> parabola = Epanechnikov128.Of(shortfall, support) / support;
        return parabola * parabola * parabola;
    }
}

/// <summary>(1 - x³)³, where 1 - x³ = (1 - x)(1 + x + x²).</summary>
internal readonly struct Tricube128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support)
    {
        Vector128<float> x = Vector128<float>.One - shortfall / support;
        Vector128<float> cubic = shortfall * (Vector128<float>.One + x + x * x);
        return cubic * cubic * cubic;
    }
}

/// <summary>exp(-(distance / sigma)²).</summary>
internal readonly struct Gaussian128 : IWeight128
{
    private const float Log2E = 1.442695f;

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support)
    {
        Vector128<float> x = (support - shortfall) / support;
        Vector128<float> weight =
            Exponential128.PowerOfTwo(x * x * (-Log2E * RlsfSettings.GaussianSupport * RlsfSettings.GaussianSupport));
        return Vector128.AndNot(weight, Vector128.Equals(shortfall, default));
    }
}

/// <summary>cos(πx / 2), as 1 - x² times the first terms of the quotient's series in x².</summary>
internal readonly struct Cosine128 : IWeight128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Of(Vector128<float> shortfall, Vector128<float> support)
    {
        Vector128<float> x = Vector128<float>.One - shortfall / support;
        Vector128<float> square = x * x;
        Vector128<float> series =
            Vector128.MultiplyAddEstimate(square, Vector128.Create(-0.0008945f), Vector128.Create(0.0199690f));
        series = Vector128.MultiplyAddEstimate(square, series, Vector128.Create(-0.2337006f));
        return Epanechnikov128.Of(shortfall, support)
            * Vector128.MultiplyAddEstimate(square, series, Vector128<float>.One);
    }
}
