using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>A frame's brightness at its own size, at half of that, a quarter, and so on.</summary>
internal sealed class Pyramid
{
    // The levels up to here are made in one pass, a band at a time. The rest are too small to share out.
    private const int Banded = 2, Band = 16;

    private readonly Surface[] _levels;
    private readonly Workspace _space;
    private readonly IPatches _patches;

    public Pyramid(Workspace space, IPatches patches, Surface brightness)
    {
        // Enough that a search of a few pixels at the top spans any likely motion.
        Levels = Math.Clamp((int)Math.Log2(Math.Max(space.Width(), space.Height()) / 32.0), Banded, 5) + 1;

        // And one with a sample for each of the colour's cells.
        _levels = new Surface[Math.Max(Levels, Banded + 2 + space.Shift(space.Channels - 1).X)];
        _levels[0] = brightness;
        for (int level = 1; level < _levels.Length; level++)
        {
            _levels[level] = space.NewSurface(-(-space.Width() >> level), -(-space.Height() >> level));
        }

        (_space, _patches) = (space, patches);
    }

    /// <summary>How many are worth searching.</summary>
    public int Levels { get; }

    public ReadOnlySurface this[int level] => _levels[level];

    public void Build()
    {
        _space.Workers.Run(_levels[Banded].Height, 16, this, static (self, rows) =>
        {
            Surface[] levels = self._levels;
            for (int first = rows.First; first < rows.End; first += Band)
            {
                int end = Math.Min(first + Band, rows.End);
                self._patches.Halve(levels[0], levels[1], 2 * first, Math.Min(2 * end, levels[1].Height));
                self._patches.Halve(levels[1], levels[2], first, end);
            }
        });
        for (int level = Banded + 1; level < _levels.Length; level++)
        {
            _patches.Halve(_levels[level - 1], _levels[level], 0, _levels[level].Height);
        }
    }
}
