namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>How often suspects are tried. A second look finds small impulses that larger ones hid.</summary>
internal readonly record struct Looks(int Usual, int AtOneChannelWithPast);
