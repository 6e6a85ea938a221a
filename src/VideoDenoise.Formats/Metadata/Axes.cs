namespace VideoDenoise.Formats.Metadata;

/// <summary>
/// What a time point holds. Each channel of each slice is a layer, and a clip of its own. Layers are numbered through
/// the channels first.
/// </summary>
internal sealed record Axes(int Channels, int Slices)
{
    public const int MostLayers = 100_000;

    /// <summary>One frame a time point.</summary>
    public static Axes None { get; } = new(1, 1);

    public int Layers => Channels * Slices;

    /// <summary>Checks the sizes while they are still as wide as the header gave them.</summary>
    public static Axes Checked(long channels, long slices) =>
        channels >= 1 && slices >= 1 && (double)channels * slices <= MostLayers
            ? new((int)channels, (int)slices)
            : throw new InvalidDataException(
                $"it claims {channels} channels of {slices} slices, but there may be 1 to {MostLayers} in all");

    /// <summary>Such as <c>channel 1, slice 4</c>.</summary>
    public string NameOf(int layer) => Join(", ", $"channel {layer % Channels}", $"slice {layer / Channels}");

    /// <summary>Such as <c>2 channels and 5 slices</c>.</summary>
    public override string ToString() => Join(" and ", $"{Channels} channels", $"{Slices} slices");

    private string Join(string between, string channels, string slices) =>
        Slices == 1 ? channels : Channels == 1 ? slices : channels + between + slices;
}
