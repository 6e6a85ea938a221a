using VideoDenoise.Filters.Auto.Checking;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Predicting;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto;

/// <summary>The core's heavy loops, for one thread and one set of trained gates.</summary>
internal interface ICoreKernels
{
    /// <summary>Sums what the kept velocity leaves of a row of blocks.</summary>
    void Match(ReadOnlySurface frame, ChannelState brightness, MotionState state, int row);

    /// <summary>Fits this frame's motion and light to those sums, and the velocity for the next.</summary>
    void Fit(ChannelState brightness, MotionState state, Stripe rows);

    /// <summary>Moves a row of blocks of the past, and lights the brightness anew.</summary>
    void Predict(ChannelState channel, MotionState state, int row);

    /// <summary>Averages the frame into the past. The prediction is saved, if there is a place for it.</summary>
    void Update(in Tile tile, ChannelState channel, Estimate? prediction);

    /// <summary>The same, but it saves the estimate of this frame.</summary>
    void Estimate(in Tile tile, ChannelState channel, Estimate estimate);

    /// <summary>The same, but it shrinks that estimate and writes it.</summary>
    void Filter(in Tile tile, ChannelState channel, Output output);

    /// <summary>Merges an estimate with a prediction from later frames, and shrinks and writes that.</summary>
    void Merge(in Tile tile, ChannelState channel, Estimate forward, Estimate backward, Output output);

    /// <summary>Runs the matched filters over what was removed.</summary>
    void MatchResidual(in Tile tile, ResidualTest test);
}
