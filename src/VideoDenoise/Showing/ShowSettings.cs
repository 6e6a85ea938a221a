using System.Numerics;
using VideoDenoise.Filters.Definitions;
using VideoDenoise.Filters.Showing;

namespace VideoDenoise.Showing;

/// <summary>How the user wants a clip shown, before anything is known of it. By default nothing changes.</summary>
internal sealed record ShowSettings
{
    public const string Auto = "auto", Camera = "camera";

    public static ShowSettings None { get; } = new();

    public LevelsChoice? Levels { get; init; }

    public double? Gamma { get; init; }

    public BalanceChoice? WhiteBalance { get; init; }

    public bool Stamp { get; init; }

    public bool SideBySide { get; init; }

    /// <summary>Whether samples become shades, which are no longer measurements.</summary>
    public bool ChangesTone => Levels is not null || Gamma is not null || WhiteBalance is not null;

    private static double? Number(string text) => Bounded.Real(text, float.MinValue, float.MaxValue);

    /// <param name="Given">Null for <c>auto</c>.</param>
    internal sealed record LevelsChoice(Levels? Given)
    {
        public static LevelsChoice? Parse(string text) => text.Split(':') switch
        {
            [Auto] => new LevelsChoice(Given: null),
            [var low, var high] when (float?)Number(low) < (float?)Number(high) =>
                new LevelsChoice(new Levels(Number(low)!.Value, Number(high)!.Value)),
            _ => null,
        };
    }

    /// <param name="Given">Null for <c>auto</c> and <c>camera</c>.</param>
    /// <param name="IsCameras">Whether the gains are those that the file records.</param>
    internal sealed record BalanceChoice(Vector3? Given, bool IsCameras = false)
    {
        public static BalanceChoice? Parse(string text) => text switch
        {
            Auto => new BalanceChoice(Given: null),
            Camera => new BalanceChoice(null, IsCameras: true),
            _ when Array.ConvertAll(text.Split(':'), Number) is [double red, double green, double blue]
                && ColourBalance.Of(new((float)red, (float)green, (float)blue)) is { } balance =>
                new BalanceChoice(balance.Gains),
            _ => null,
        };
    }
}
