using System.Drawing;
using System.Runtime.CompilerServices;

namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Tests a sum over windows of one shape against what it did in the last epoch. Each window has its own mean and
/// variance, since row noise, flicker and photon counts spread a sum in ways that its pixels do not tell.
/// </summary>
internal sealed class WindowTest(Rectangle[] windows, bool isTwoSided)
{
    // A window's noise passes its limit with a probability below exp(-Surprise), 7e-13, by Bennett's inequality.
    private const double Surprise = 28;

    // What only n frames tell of a variance is taken to be 1 + this / n times as large, as Student's t would have it.
    private const double Uncertainty = 16;

    private readonly State[] _states = new State[windows.Length];
    private int _frames;

    public int Pixels { get; } = windows[0].Width * windows[0].Height * CellScores.Pixels;

    /// <summary>For a sum of z, how many pixels move as one: 1 for white noise.</summary>
    public double Grain => Math.Max(PooledVariance / Pixels, 1);

    // The windows' mean variance in the epoch that is running.
    private double PooledVariance
    {
        get
        {
            double sum = 0;
            foreach (ref State state in _states.AsSpan())
            {
                sum += state.Variance(_frames);
            }

            return sum / _states.Length;
        }
    }

    /// <summary>
    /// Notes a frame, less <paramref name="common"/> for each pixel. Gives the first window, in cells, whose sum has left
    /// its limits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Rectangle? Add(SummedArea scores, double common = 0)
    {
        int found = -1;
        double offset = common * Pixels;
        for (int i = windows.Length - 1; i >= 0; i--)
        {
            ref State state = ref _states[i];
            double sum = scores.Sum(windows[i]) - offset;
            found = sum > state.Most || sum < state.Least ? i : found;
            state.Sum += sum;
            state.Squares += sum * sum;
        }

        _frames++;
        return found < 0 ? null : windows[found];
    }

    /// <summary>Sets the limits from the epoch that ends here, and begins another.</summary>
    /// <param name="jump">The most that one independent part can add to a sum.</param>
    /// <param name="leastVariance">For each pixel, as the noise's model has it.</param>
    /// <param name="leastChange">Less is never an event: for each pixel, or if it is one-sided, as a share of the mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndEpoch(double jump, double leastVariance, double leastChange)
    {
        // The mean is an estimate too.
        double known = leastVariance * Pixels;
        double Trusted(double variance) => variance * (1 + 1.0 / _frames) + (variance - known) * Uncertainty / _frames;
        double floor = Math.Max(PooledVariance, known), usual = Limit(Trusted(floor), jump);
        foreach (ref State state in _states.AsSpan())
        {
            // The limit grows no faster than the deviation, so this errs on the safe side.
            double limit = usual * Math.Sqrt(Trusted(Math.Max(state.Variance(_frames), floor)) / Trusted(floor));
            double mean = state.Sum / _frames;
            limit = Math.Max(limit, leastChange * (isTwoSided ? Pixels : mean));
            state = new() { Least = isTwoSided ? (float)(mean - limit) : float.MinValue, Most = (float)(mean + limit) };
        }

        _frames = 0;
    }

    public void Forget()
    {
        Array.Clear(_states);
        _frames = 0;
    }

    // Solves V / b^2 * h(b t / V) = Surprise for t, where h(u) = (1 + u) ln(1 + u) - u. Newton's method comes down
    // to it from Bernstein's bound.
    private static double Limit(double variance, double jump)
    {
        double wanted = Surprise * jump * jump / variance, u = wanted / 3 + Math.Sqrt(wanted * wanted / 9 + 2 * wanted);
        for (int step = 0; step < 6; step++)
        {
            u -= ((1 + u) * Math.Log(1 + u) - u - wanted) / Math.Log(1 + u);
        }

        return u * variance / jump;
    }

    private struct State
    {
        public double Sum, Squares;
        public float Least, Most;

        public readonly double Variance(int frames) => (Squares - Sum * Sum / frames) / (frames - 1);
    }
}
