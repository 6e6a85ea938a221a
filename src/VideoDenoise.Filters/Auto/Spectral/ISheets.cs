namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>Fills and reads the window's sheets. A row of floats has room for whole vectors.</summary>
internal unsafe interface ISheets
{
    /// <summary>The pilot always has this much, so that it stands wherever no box has come.</summary>
    const float LeastTrust = 1e-6f;

    /// <summary>Keeps a misfit's square finite where there is no noise.</summary>
    const float MostMisfit = 1e4f;

    void Read(Sheet sheet, int y, float* row);

    void Write(float* row, Sheet sheet, int y);

    /// <summary>
    /// Averages one frame of a finished tile into its target, by trust. A cell that is unlike the pilot has less, so
    /// that what the boxes have lost, or smeared into other frames, is taken from elsewhere.
    /// </summary>
    void Merge(Window window, in Tile tile, int frame);
}
