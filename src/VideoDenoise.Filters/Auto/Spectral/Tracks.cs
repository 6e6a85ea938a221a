using System.Numerics;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Where boxes lie in each frame of a window. They form a grid in its middle frame, and follow the motion from there.
/// </summary>
internal sealed unsafe class Tracks(Workspace space)
{
    private const int Phases = BoxBasis.Phases;

    private Offset[] _offsets = [];
    private int[] _reaches = [];
    private int _frames, _width, _height, _step;

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    /// <summary>How far any box of a row of the grid strays from it, in pixels.</summary>
    public int ReachOf(int row) => _reaches[row];

    public void Follow(Window window, ReadOnlySpan<HeldFrame> frames, int channel)
    {
        (_width, _height, _frames, _step) = (space.Width(channel), space.Height(channel), frames.Length, window.Step);
        (Columns, Rows) = ((_width + _step - 1) / _step + 1, (_height + _step - 1) / _step + 1);
        if (_offsets.Length < Columns * Rows * window.Kind.Length)
        {
            _offsets = new Offset[Columns * Rows * window.Kind.Length];
        }

        if (_reaches.Length < Rows)
        {
            _reaches = new int[Rows];
        }

        (int x, int y) = space.Shift(channel);
        space.Workers.Run(Rows, 4, new Job(this, window, frames, new(1 << x, 1 << y)), static (job, rows) =>
        {
            foreach (int row in rows)
            {
                job.Self.FollowRow(job, row);
            }
        });
    }

    /// <summary>A box's centre stays within the frame.</summary>
    [MethodImpl(Jit.Hot)]
    public void Get(int column, int row, Place* track)
    {
        foreach (Offset offset in _offsets.AsSpan((row * Columns + column) * _frames, _frames))
        {
            *track++ = new(
                Numbers.Clamp(column * _step * Phases + offset.X, 0, _width * Phases),
                Numbers.Clamp(row * _step * Phases + offset.Y, 0, _height * Phases));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FollowRow(in Job job, int row)
    {
        int middle = job.Window.Time.Middle, reach = 0;
        Vector2* path = stackalloc Vector2[3 * _frames];
        Vector2 toPhases = new Vector2(Phases) / job.Scale, most = new(short.MaxValue);
        for (int column = 0; column < Columns; column++)
        {
            Span<Offset> offsets = _offsets.AsSpan((row * Columns + column) * _frames, _frames);
            Chain(job.Frames, middle, new Vector2(column * _step, row * _step) * job.Scale, path);
            Calm(path, job.Window.Kind.Smoothing, job.Window.Kind.Jitter);
            Vector2 far = default;
            for (int t = 0; t < offsets.Length; t++)
            {
                Vector2 offset = Vector2.Round(Vector2.ClampNative((path[t] - path[middle]) * toPhases, -most, most));
                offsets[t] = new((short)Numbers.Round(offset.X), (short)Numbers.Round(offset.Y));
                far = Vector2.MaxNative(far, Vector2.Abs(offset));
            }

            if (Helps(job.Window, column * _step, row * _step, offsets))
            {
                reach = Math.Max(reach, (int)float.MaxNative(far.X, far.Y) / Phases + 1);
            }
            else
            {
                offsets.Clear();
            }
        }

        _reaches[row] = reach;
    }

    /// <summary>Adds up the frames' motion, as distances from <paramref name="seed"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Chain(ReadOnlySpan<HeldFrame> frames, int middle, Vector2 seed, Vector2* path)
    {
        Vector2 motion = MotionAt(frames[Math.Min(middle + 1, frames.Length - 1)], seed);
        path[middle] = default;
        for (int back = middle, on = middle + 1; back > 0 || on < frames.Length; back--, on++)
        {
            if (back > 0)
            {
                path[back - 1] = path[back] + MotionAt(frames[back], seed + path[back]);
            }

            // Motion is known backwards only, so it is looked up where the last step would lead.
            if (on < frames.Length)
            {
                motion = MotionAt(frames[on], seed + path[on - 1] - motion);
                path[on] = path[on - 1] - motion;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector2 MotionAt(HeldFrame frame, Vector2 place)
    {
        Surface xs = frame.MotionX, ys = frame.MotionY;
        Vector2 cell = Vector2.ClampNative(
            place * (1f / HeldFrame.Cell) - new Vector2(0.5f), default, new(xs.Width - 1, xs.Height - 1));
        int column = float.ConvertToIntegerNative<int>(cell.X), row = float.ConvertToIntegerNative<int>(cell.Y);
        Vector2 part = cell - Vector2.Truncate(cell);
        Vector4 Both(int y) => Vector128.Create(*(double*)(xs[y] + column), *(double*)(ys[y] + column)).AsSingle().AsVector4();
        Vector4 sides = Vector4.Lerp(Both(row), Both(row + 1), part.Y);
        return Vector2.Lerp(new(sides.X, sides.Z), new(sides.Y, sides.W), part.X);
    }

    /// <summary>Takes out as much of a path's roughness as noise explains. Two more paths of room follow it.</summary>
    [MethodImpl(Jit.Hot)]
    private void Calm(Vector2* path, int radius, float jitter)
    {
        Vector2* smooth = path + 2 * _frames;
        Vector2 mean = default;
        float power = 0;
        Smooth(path, path + _frames, radius);
        Smooth(path + _frames, smooth, radius);
        for (int t = 0; t < _frames; t++)
        {
            mean += path[t] - smooth[t];
            power += Vector2.DistanceSquared(path[t], smooth[t]);
        }

        float roughness = power / _frames - (mean / _frames).LengthSquared();
        float kept = 1 - jitter * jitter / float.MaxNative(roughness, jitter * jitter);
        for (int t = 0; t < _frames; t++)
        {
            path[t] = Vector2.Lerp(smooth[t], path[t], kept);
        }
    }

    /// <summary>A moving average of the steps, which leaves steady motion as it is.</summary>
    [MethodImpl(Jit.Inline)]
    private void Smooth(Vector2* path, Vector2* smooth, int radius)
    {
        Vector2 place = smooth[0] = default;
        for (int t = 1; t < _frames; t++)
        {
            int first = Math.Max(t - 1 - radius, 0), last = Math.Min(t + radius, _frames - 1);
            smooth[t] = place += (path[last] - path[first]) / (last - first);
        }
    }

    /// <summary>
    /// Whether a track makes the pilot's frames more alike than standing still does. Where there is little to follow,
    /// motion is mostly noise.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool Helps(Window window, int x, int y, ReadOnlySpan<Offset> offsets)
    {
        const int Reach = 5, Samples = 2 * (Reach + 1) * (Reach + 1);
        int middle = window.Time.Middle;
        Sheet own = window.Pilots[middle];
        float saved = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            int t = Numbers.Clamp(middle + side * window.Kind.Length / 4, 0, _frames - 1);
            int dx = (offsets[t].X + Phases / 2) >> BoxBasis.PhaseBits, dy = (offsets[t].Y + Phases / 2) >> BoxBasis.PhaseBits;
            Sheet other = window.Pilots[t];
            for (int j = -Reach; j <= Reach && (dx | dy) != 0; j += 2)
            {
                int v = Numbers.Clamp(y + j, 0, _height - 1), movedV = Numbers.Clamp(v + dy, 0, _height - 1);
                for (int i = -Reach; i <= Reach; i += 2)
                {
                    int u = Numbers.Clamp(x + i, 0, _width - 1), movedU = Numbers.Clamp(u + dx, 0, _width - 1);
                    saved += Numbers.Square(own[u, v] - other[u, v]) - Numbers.Square(own[u, v] - other[movedU, movedV]);
                }
            }
        }

        ReadOnlySurface noise = window.Noise[middle];
        return saved > Samples * window.Kind.Proof
            * noise[Math.Min(x / HeldFrame.Cell, noise.Width - 1), Math.Min(y / HeldFrame.Cell, noise.Height - 1)];
    }

    /// <summary>From the grid, in phases.</summary>
    private readonly record struct Offset(short X, short Y);

    private readonly ref struct Job(Tracks self, Window window, ReadOnlySpan<HeldFrame> frames, Vector2 scale)
    {
        public Tracks Self => self;

        public Window Window => window;

        public ReadOnlySpan<HeldFrame> Frames { get; } = frames;

        /// <summary>Pixels of the first channel for each of this one.</summary>
        public Vector2 Scale => scale;
    }
}
