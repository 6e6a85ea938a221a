using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>Runs all the boxes of a window, a tile to a worker.</summary>
internal sealed unsafe class Sweep(Workspace space, IBoxes boxes, ISheets sheets)
{
    /// <summary>Over all of a tile's frames. The boxes on its edges are filtered twice, so it is large.</summary>
    private const int TileSamples = 1 << 20;

    private const int Pitch = BoxBasis.Pitch;

    private readonly Tracks _tracks = new(space);

    /// <summary>About what each worker needs, for frames of so many samples.</summary>
    public static long BytesOfTile(long samples, int frames) => Math.Min(samples * frames, TileSamples) * 10;

    public void Run(Window window, ReadOnlySpan<HeldFrame> frames, int channel)
    {
        window.Show(frames, channel);
        _tracks.Follow(window, frames, channel);
        Tiling tiling = Cut(space.Width(channel), space.Height(channel), frames.Length);
        space.Workers.Run(tiling.Count, 1, (self: this, window, tiling), static (job, tiles) =>
        {
            int room = IBoxes.WorkFor(job.window.Kind.Length), frames = job.window.Time.Frames;
            float* work = tiles.Scratch.Take<float>(room + Tile.FloatsFor(job.tiling.Wide, job.tiling.High, frames));
            foreach (int index in tiles)
            {
                job.self.Run(job.window, job.tiling.At(index, work + room), work);
            }
        });
    }

    // A pixel's boxes are added up in the same order however the tiles are cut, so the cut may suit the threads.
    private Tiling Cut(int width, int height, int frames)
    {
        const int Least = 3 * Pitch;
        int threads = space.Workers.Threads;
        for (int across = 1, down = 1; ;)
        {
            Tiling tiling = new(width, height, Parts(width, across * Pitch) * Pitch, Parts(height, down * Pitch) * Pitch);
            bool isEven = tiling.Count % threads == 0 || tiling.Count >= 4 * threads;
            if ((isEven && (long)tiling.Wide * tiling.High * frames <= TileSamples)
                || Math.Max(tiling.Wide, tiling.High) <= Least)
            {
                return tiling;
            }

            (across, down) = tiling.Wide > tiling.High ? (across + 1, down) : (across, down + 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Run(Window window, in Tile tile, float* work)
    {
        int frames = window.Time.Frames, step = window.Step, height = window.Noisy[0].Height;
        Place* track = stackalloc Place[frames];
        tile.Clear(frames);
        for (int row = 0; row < _tracks.Rows; row++)
        {
            int reach = _tracks.ReachOf(row) + window.Basis.Side / 2;
            if (Math.Min(row * step, height) - reach >= tile.Bottom || row * step + reach <= tile.Top)
            {
                continue;
            }

            int end = Math.Min((tile.Right + reach) / step + 2, _tracks.Columns);
            for (int column = Math.Max(tile.Left - reach, 0) / step; column < end; column++)
            {
                _tracks.Get(column, row, track);
                if (Touches(window, tile, track) && IsNeeded(window, track))
                {
                    boxes.Filter(window, track, NoiseAlong(window, track), tile, work);
                }
            }
        }

        for (int frame = 0; frame < frames; frame++)
        {
            sheets.Merge(window, tile, frame);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool Touches(Window window, in Tile tile, Place* track)
    {
        for (int frame = 0; frame < window.Time.Frames; frame++)
        {
            if (tile.Touches(window.Basis, track[frame]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Goes by the harmonic mean of the trust around the box's centre, so one doubtful frame is enough.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsNeeded(Window window, Place* track)
    {
        const int Away = Sheet.Cell / 2;
        if (!window.Kind.HasPilot)
        {
            return true;
        }

        Vector128<float> doubt = default;
        for (int frame = 0; frame < window.Time.Frames; frame++)
        {
            Sheet pilot = window.Pilots[frame];
            int x = track[frame].X >> BoxBasis.PhaseBits, y = track[frame].Y >> BoxBasis.PhaseBits;
            int left = Math.Max(x - Away, 0), right = Math.Min(x + Away, pilot.Width - 1);
            int top = Math.Max(y - Away, 0), bottom = Math.Min(y + Away, pilot.Height - 1);
            doubt += Vector128.Create(window.Time.Share[frame]) / Vector128.Create(
                *pilot.TrustAt(left, top), *pilot.TrustAt(right, top),
                *pilot.TrustAt(left, bottom), *pilot.TrustAt(right, bottom));
        }

        return Vector128.Sum(doubt) * window.Kind.EnoughTrust > 4;
    }

    /// <summary>The mean level of the four cells around the box's centre.</summary>
    [MethodImpl(Jit.Hot)]
    private static float NoiseAlong(Window window, Place* track)
    {
        const int Cell = HeldFrame.Cell * BoxBasis.Phases;
        float noise = 0;
        for (int frame = 0; frame < window.Time.Frames; frame++)
        {
            ReadOnlySurface map = window.Noise[frame];
            int x = (track[frame].X + Cell / 2) / Cell, y = (track[frame].Y + Cell / 2) / Cell;
            int left = Math.Max(x - 1, 0), right = Math.Min(x, map.Width - 1);
            float* above = map[Math.Max(y - 1, 0)], below = map[Math.Min(y, map.Height - 1)];
            noise += (above[left] + above[right] + below[left] + below[right]) * window.Time.Share[frame]
                * (left == right ? WindowRule.EdgeNoise : 1) * (above == below ? WindowRule.EdgeNoise : 1);
        }

        return noise / 4;
    }

    private static int Parts(int length, int part) => (length + part - 1) / part;

    private readonly record struct Tiling(int Width, int Height, int Wide, int High)
    {
        public int Count => Parts(Width, Wide) * Parts(Height, High);

        public Tile At(int index, float* memory)
        {
            int left = index % Parts(Width, Wide) * Wide, top = index / Parts(Width, Wide) * High;
            return new(left, top, Math.Min(left + Wide, Width), Math.Min(top + High, Height), memory);
        }
    }
}
