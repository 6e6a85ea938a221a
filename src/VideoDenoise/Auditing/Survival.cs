namespace VideoDenoise.Auditing;

/// <summary>What a filter leaves of a probe, as shares of it.</summary>
/// <param name="Kept">Of its height. For a diffusing particle that can still be followed, of its diffusion constant.</param>
/// <param name="Early">The most that shows in any of the three frames before it.</param>
/// <param name="Late">The same after it.</param>
/// <param name="Lag">Of a swing, in degrees.</param>
internal readonly record struct Survival(double Kept, double Early, double Late, double Lag)
{
    public static Survival Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN);

    public static Survival Mean(IReadOnlyCollection<Survival> trials) => trials.Count == 0 ? Unknown : new(
        trials.Average(trial => trial.Kept), trials.Average(trial => trial.Early), trials.Average(trial => trial.Late), trials.Average(trial => trial.Lag));
}
