namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>What is known to have shaped the noise since it left the sensor.</summary>
[Flags]
internal enum Provenance
{
    Raw = 0,

    /// <summary>A codec has predicted each frame from others.</summary>
    Lossy = 1,

    /// <summary>Impulses have been filled in from their neighbours, which smears the noise in places.</summary>
    Mended = 2,
}
