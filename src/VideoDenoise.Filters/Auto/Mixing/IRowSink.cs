namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>Takes a frame's clean rows.</summary>
internal unsafe interface IRowSink
{
    /// <summary>Takes part of a row while it is in the cache, from any thread. It is used up.</summary>
    void Store(int channel, int y, int x, int count, float* row);

    /// <summary>Writes what had to wait for all channels.</summary>
    void Finish();
}
