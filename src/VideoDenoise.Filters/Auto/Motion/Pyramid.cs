using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>A frame's brightness at its own size, at half of that, a quarter, and so on.</summary>
internal sealed class Pyramid
{
    // The levels up to here are made in one pass, a band at a time. The rest are too small to share out.
    private const int Banded = 2;

    private readonly Surface[] _levels;
    private readonly Workspace _space;
    private readonly IPatches _patches;

    public Pyramid(Workspace space, IPatches patches, Surface brightness)
    {
        // Enough that a search of a few pixels at the top spans any likely motion.
        _levels = new Surface[Math.Clamp((int)Math.Log2(Math.Max(space.Width(), space.Height()) / 48.0), Banded, 5) + 1];
        _levels[0] = brightness;
        for (int level = 1; level < _levels.Length; level++)
        {
            _levels[level] = space.NewSurface(-(-space.Width() >> level), -(-space.Height() >> level));
        }

        (_space, _patches) = (space, patches);
    }

    public int Levels => _levels.Length;

    /// <summary>One value for each cell of 4x4 pixels.</summary>
    public ReadOnlySurface Quarter => _levels[2];

    public ReadOnlySurface this[int level] => _levels[level];

    public void Build()
    {
        _space.Workers.Run(Quarter.Height, 16, this, static (self, rows) =>
        {
            Surface[] levels = self._levels;
            foreach (int row in rows)
            {
                self._patches.Halve(levels[0], levels[1], 2 * row, Math.Min(2 * row + 2, levels[1].Height));
                self._patches.Halve(levels[1], levels[2], row, row + 1);
            }
        });
        for (int level = Banded + 1; level < Levels; level++)
        {
            _patches.Halve(_levels[level - 1], _levels[level], 0, _levels[level].Height);
        }
    }
}
