using System.Numerics;
using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// An average lags behind a faint swing of brightness, which leaves a residue that follows on from frame to frame, as
/// noise does not. This keeps one channel's residues where they do so, to be given back, and clears the rest.
/// </summary>
internal sealed unsafe class SlowSignals
{
    // Overlapping blocks that are weighted 1 2 1 both ways keep this share of one block's noise.
    private const float PooledPower = 0.39f;

    private readonly StripeWorkers _workers;
    private readonly Surface _last, _correlation, _kept;

    public SlowSignals(Workspace space, int channel)
    {
        Surface NewMap() => space.NewSurface(Block.Count(space.Width(channel)), Block.Count(space.Height(channel)));
        _workers = space.Workers;
        _last = NewMap();
        _correlation = NewMap();
        _kept = NewMap();
    }

    public ReadOnlySurface Kept => _kept;

    public void Restart()
    {
        _last.Fill(0);
        _correlation.Fill(0);
        _kept.Fill(0);
    }

    /// <summary>A block's sum has a noise power of one over its weight times <paramref name="scale"/>.</summary>
    public void Sift(ReadOnlySurface residues, ReadOnlySurface weights, float scale) =>
        _workers.Run(_kept.Height, 48, (self: this, residues, weights, scale),
            static (job, rows) => job.self.Sift(job.residues, job.weights, job.scale / PooledPower, rows));

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Across(float* at) => Vector.Load(at - 1) + Vector.Load(at) * 2 + Vector.Load(at + 1);

    [MethodImpl(Jit.Hot)]
    private void Sift(ReadOnlySurface residues, ReadOnlySurface weights, float scale, Stripe rows)
    {
        Vector<float> most = new(LightRule.MostSignal), chance = new(LightRule.SomeSignal);
        foreach (int y in rows)
        {
            float* row = residues[y], weight = weights[y], last = _last[y], correlations = _correlation[y],
                kept = _kept[y];
            for (int x = 0; x < _kept.Width; x += Vector<float>.Count)
            {
                Vector<float> pooled = (Across(row + x - residues.Stride) + Across(row + x) * 2
                    + Across(row + x + residues.Stride)) * (1f / 16);

                // The small addend keeps a correlation that dies away from becoming a slow denormal number.
                Vector<float> product = Vector.ClampNative(
                    pooled * Vector.Load(last + x) * Vector.Load(weight + x) * scale + new Vector<float>(1e-6f), -most,
                    most);
                Vector<float> correlation =
                    Vector.Lerp(Vector.Load(correlations + x), product, new Vector<float>(1 / LightRule.SignalMemory));
                Vector<float> share = (correlation - chance) * (1 / (LightRule.FullSignal - LightRule.SomeSignal));
                (Vector.Load(row + x) * Vector.ClampNative(share, default, Vector<float>.One)).Store(kept + x);
                correlation.Store(correlations + x);
                pooled.Store(last + x);
            }
        }
    }
}
