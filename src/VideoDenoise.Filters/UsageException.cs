namespace VideoDenoise;

/// <summary>The request itself is wrong: an unknown filter, a value out of range, options that conflict.</summary>
public sealed class UsageException(string message) : DenoiseException(message);
