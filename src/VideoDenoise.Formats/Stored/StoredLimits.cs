namespace VideoDenoise.Formats.Stored;

/// <summary>Limits of the formats that keep an offset, a time or a name for each frame.</summary>
internal static class StoredLimits
{
    public const int Frames = 100_000_000;

    public static void CheckFrames(string name, long frames)
    {
        if (frames > Frames)
        {
            throw new DenoiseException(
                $"'{name}' claims over {Frames} frames, which is the limit. The file is probably damaged.");
        }
    }
}
