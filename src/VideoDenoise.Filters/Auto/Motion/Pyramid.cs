using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>A frame's brightness at half its size, a quarter, and so on.</summary>
internal sealed class Pyramid
{
    private readonly Surface[] _levels;
    private readonly StripeWorkers _workers;
    private readonly IPatches _patches;

    public Pyramid(Workspace space, IPatches patches)
    {
        // Enough that a search of a few pixels at the top spans any likely motion.
        _levels = new Surface[Math.Clamp((int)Math.Log2(Math.Max(space.Width(), space.Height()) / 48.0), 2, 5) + 1];
        for (int level = 1; level < _levels.Length; level++)
        {
            _levels[level] = space.NewSurface(-(-space.Width() >> level), -(-space.Height() >> level));
        }

        _workers = space.Workers;
        _patches = patches;
    }

    public int Levels => _levels.Length;

    /// <summary>One value for each 4x4 pixels, as the blocks' grid has.</summary>
    public ReadOnlySurface Quarter => _levels[2];

    /// <summary>Level 1 is half the size.</summary>
    public ReadOnlySurface this[int level] => _levels[level];

    public void Build(ReadOnlySurface brightness)
    {
        for (int level = 1; level < Levels; level++)
        {
            ReadOnlySurface source = level == 1 ? brightness : _levels[level - 1];
            _workers.Run(_levels[level].Height, 64, (_patches, source, target: _levels[level]),
                static (job, rows) => job._patches.Halve(job.source, job.target, rows.First, rows.End));
        }
    }
}
