using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>What a pass over one channel works on.</summary>
internal struct FmsPass
{
    /// <summary>The steps of diffusion in one pass. Each widens the halo that a tile needs by two pixels.</summary>
    public const int MaxSteps = 8;

    public const int MaxTileHeight = 144;

    public Picture Input;
    public Picture Output;
    public int Channel;

    /// <summary>Bytes: 255 where the detector found noise, and 0 elsewhere.</summary>
    public Picture Noisy;

    /// <summary>Floats, from the pass before.</summary>
    public Plane Source;

    /// <summary>Floats, for the next pass. The last pass fills the output instead.</summary>
    public Plane Target;

    public int StepsLeft;
}

/// <summary>The three passes, each over one tile.</summary>
internal interface IFmsKernels
{
    void Detect(in FmsPass pass, Tile tile, Scratch scratch);

    void Replace(in FmsPass pass, Tile tile, Scratch scratch);

    void Diffuse(in FmsPass pass, Tile tile, Scratch scratch);
}
