namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>The centre of a box, in <see cref="BoxBasis.Phases"/> of a pixel from the frame's corner.</summary>
internal readonly record struct Place(int X, int Y);
