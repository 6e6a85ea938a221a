using VideoDenoise.Formats.Text;

namespace VideoDenoise.Live.Cameras;

internal enum CameraControl { Exposure, Gain }

/// <summary>A camera's setting as it stands, and the values that it can take.</summary>
/// <param name="Name">The camera's own word for it.</param>
/// <param name="Value">In microseconds for an exposure that <see cref="IsTime"/>, and otherwise in the camera's units.</param>
/// <param name="Least">In the same unit.</param>
/// <param name="Most">In the same unit.</param>
/// <param name="Step">The distance between two values; 0 for a real number.</param>
internal sealed record ControlValue(string Name, double Value, double Least, double Most, double Step)
{
    // Gains come in decibels, as factors or in a maker's own counts, so a notch is a share of the range.
    private const int GainNotches = 24;

    public bool IsTime { get; init; }

    /// <summary>Whether the camera sets it by itself, so that <see cref="Value"/> may be out of date.</summary>
    public bool IsAutomatic { get; init; }

    /// <summary>Two notches double an exposure.</summary>
    public double Stepped(CameraControl control, int notches)
    {
        double change = control == CameraControl.Gain
            ? notches * (Most - Least) / GainNotches
            : (Value * Math.Pow(2, notches / 2.0)).ToDigits(3) - Value;
        return Value + Math.Sign(notches) * Math.Max(Math.Abs(change), Step);
    }

    public override string ToString() => $"{Name}={Value.ToText()}";
}

/// <summary>A camera's exposure and gain. Null is one that it lacks.</summary>
internal sealed record Exposure(ControlValue? Time, ControlValue? Gain)
{
    public static Exposure None { get; } = new(null, null);

    /// <summary>0 where the camera does not say.</summary>
    public TimeSpan Duration => TimeSpan.FromMicroseconds(Time is { IsTime: true } ? Time.Value : 0);

    public ControlValue? this[CameraControl control] => control == CameraControl.Gain ? Gain : Time;

    public override string ToString() => string.Join(", ", new[] { Time, Gain }.OfType<ControlValue>());
}

/// <summary>A camera whose exposure and gain any thread can change while it streams. They outlast a reconnection.</summary>
internal interface IAdjustable
{
    Exposure Exposure { get; }

    /// <summary>Turns the automatic control off, and sets the nearest value that the camera allows.</summary>
    /// <exception cref="DenoiseException">The camera refused, or has gone.</exception>
    void Adjust(CameraControl control, Func<ControlValue, double> next);
}
