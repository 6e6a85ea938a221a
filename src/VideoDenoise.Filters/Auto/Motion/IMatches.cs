namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>Where a frame's pixels were in the frame before, and how well they match there. All is at full size.</summary>
internal interface IMatches
{
    /// <summary>The vector at a pixel.</summary>
    (float X, float Y) At(int x, int y);

    /// <summary>What a move by whole pixels leaves around a pixel's block. That block's own noise has no part in it.</summary>
    float CostAround(int x, int y);
}
