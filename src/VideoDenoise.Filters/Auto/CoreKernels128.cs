using VideoDenoise.Filters.Auto.Checking;
using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Predicting;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto;

internal sealed unsafe class CoreKernels128 : ICoreKernels
{
    private static bool _isPrepared;

    private readonly Workspace _space;
    private readonly Warp128 _warp;
    private readonly Matcher128 _matcher;
    private readonly Fitter128 _fitter;
    private readonly KalmanGains128 _kalman;
    private readonly Blend128 _updated;
    private readonly IShrinker _shrinker;
    private readonly float* _row;
    private DctShrinker128? _still;
    private Residual128? _residual;
    private (MergeGains128 Gains, Blend128 Picture, IShrinker Shrinker)? _merging;

    public CoreKernels128(Workspace space, CausalGates gates)
    {
        _space = space;
        _warp = new(space);
        _matcher = new(space, _warp);
        _fitter = new(space, gates.Predictor);
        _kalman = new(space, gates.Updater);
        _updated = new(space, _kalman);
        _shrinker = gates.HasPyramid
            ? new PyramidShrinker128(space, gates.Shrinker, _updated)
            : new DctShrinker128(space, gates.Shrinker, _updated);
        _row = space.NewFloats(Tile.Cell * RowStage.Pitch);
    }

    /// <summary>Compiling these takes as long as filtering a dozen large frames, and analysis comes first.</summary>
    public static void Prepare(bool hasPyramid)
    {
        if (!Interlocked.Exchange(ref _isPrepared, true))
        {
            Jit.Prepare([
                typeof(KalmanGains128), typeof(Gains128), typeof(ChangeDetector128), typeof(MatchedFilters128), typeof(Blend128),
                .. hasPyramid ? [typeof(PyramidShrinker128), typeof(PyramidDetails128)] : (Type[])[typeof(DctShrinker128)],
                typeof(Fitter128), typeof(Matcher128), typeof(Warp128), typeof(Challenge), typeof(Residual128),
            ]);
        }
    }

    public void Match(ReadOnlySurface frame, ChannelState brightness, MotionState state, int row) =>
        _matcher.Run(frame, brightness.Past.Picture, brightness.Noise, state, row);

    public void Fit(ChannelState brightness, MotionState state, Stripe rows) =>
        _fitter.Run(brightness.Noise, brightness.Past.Maps, state, rows);

    public void Predict(ChannelState channel, MotionState state, int row)
    {
        _warp.Move(channel.Past.Picture, channel.Motion, row, channel.Predicted[Block.Size * row], channel.Predicted.Stride);
        if (channel.Index == 0)
        {
            _warp.Relight(channel.Predicted, state, row);
        }
    }

    public void Update(in Tile tile, ChannelState channel, Estimate? prediction)
    {
        Begin(tile, channel);
        for (int row = tile.First; row < tile.End; row++)
        {
            _updated.Keep(row);
            if (prediction is { } target)
            {
                _updated.SavePrediction(row, target);
            }
        }
    }

    public void Estimate(in Tile tile, ChannelState channel, Estimate estimate)
    {
        Begin(tile, channel);
        for (int row = tile.First; row < tile.End; row++)
        {
            _updated.SaveEstimate(row, estimate);
        }
    }

    public void Filter(in Tile tile, ChannelState channel, Output output)
    {
        Begin(tile, channel);
        Write(tile, channel, channel.HasPast ? _shrinker : _still ??= new(_space, StillWeights.Shrinker, _updated), output);
    }

    public void Merge(in Tile tile, ChannelState channel, Estimate forward, Estimate backward, Output output)
    {
        (MergeGains128 gains, Blend128 picture, IShrinker shrinker) = _merging ??= NewMerging();
        gains.Begin(tile, forward, backward, channel.Noise);
        picture.Begin(tile, past: null);
        Write(tile, channel, shrinker, output);
    }

    public void MatchResidual(in Tile tile, ResidualTest test) => (_residual ??= new(_space)).Match(tile, test);

    private (MergeGains128, Blend128, IShrinker) NewMerging()
    {
        MergeGains128 gains = new(_space, BestWeights.Merger);
        Blend128 picture = new(_space, gains);
        return (gains, picture, new DctShrinker128(_space, BestWeights.Shrinker, picture));
    }

    private void Begin(in Tile tile, ChannelState channel)
    {
        _kalman.Begin(tile, channel.Pictures, channel.Past, channel.Motion);
        _updated.Begin(tile, channel.Past);
    }

    private void Write(in Tile tile, ChannelState channel, IShrinker shrinker, Output output)
    {
        shrinker.Begin(tile, channel.Noise);
        for (int y = Tile.Cell * tile.First; y < Tile.Cell * tile.End; y++)
        {
            shrinker.Clean(y, _row);
            output.Store(tile, channel, y, _row);
        }
    }
}
