using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>Moves the past to where things are now, a window at a time.</summary>
internal sealed unsafe class Warp
{
    private const int Window = MotionField.Window, Half = Window / 2;

    private static readonly float[] Hann =
        [.. Enumerable.Range(0, Window).Select(n => Numbers.Square(float.SinPi((n + 0.5f) / Window)))];

    private readonly IPatches _patches;
    private readonly RowPass _tile, _overlap, _carry;
    private MotionField _field = null!;
    private ReadOnlySurface _source;
    private Surface _target;
    private (int X, int Y) _shift;

    public Warp(Workspace space, IPatches patches)
    {
        _patches = patches;
        _tile = new(space.Workers, 4, TileRows);
        _overlap = new(space.Workers, 8, OverlapRows);
        _carry = new(space.Workers, 32, CarryRows);
    }

    /// <summary>
    /// With windows side by side. <paramref name="shift"/> is the planes' subsampling against the field.
    /// </summary>
    public void Tile(ReadOnlySurface source, Surface target, MotionField field, (int X, int Y) shift)
    {
        _source = source;
        _target = target;
        _field = field;
        _shift = shift;
        _tile.Run((target.Height + Window - 1) / Window);
        target.Mirror(0, target.Height);
    }

    /// <summary>
    /// With a window on each 8x8 cell, fading into its neighbours. This is four times the work, and leaves no seams.
    /// </summary>
    public void Overlap(ReadOnlySurface source, Surface target, MotionField field)
    {
        _source = source;
        _target = target;
        _field = field;
        _shift = default;
        _overlap.Run((target.Height + Half / 2 + Half - 1) / Half);
        target.Mirror(0, target.Height);
    }

    /// <summary>Moves a map with one value a block, to the nearest block.</summary>
    public void Carry(ReadOnlySurface source, Surface target, MotionField field, (int X, int Y) shift)
    {
        _source = source;
        _target = target;
        _field = field;
        _shift = shift;

        _carry.Run((target.Height + 3) / 4);
    }

    [MethodImpl(Jit.Hot)]
    private void TileRows(int first, int end, Scratch scratch)
    {
        float* work = scratch.Take<float>(2 * Window * Window);
        for (int y = first * Window; y < end * Window; y += Window)
        {
            for (int x = 0; x < _target.Width; x += Window)
            {
                float* source = Locate(x, y, out int phaseX, out int phaseY);
                _patches.Move(source, _source.Stride, phaseX, phaseY, Window, _target[y] + x, work);
            }
        }
    }

    // Band i lies between the centres of rows i - 1 and i of the cells, so a stripe's outer windows are halved.
    [MethodImpl(Jit.Hot)]
    private void OverlapRows(int first, int end, Scratch scratch)
    {
        float* work = scratch.Take<float>(2 * Window * Window);
        nint stride = _source.Stride;
        fixed (float* fade = Hann)
        {
            for (int row = first - 1; row < end; row++)
            {
                int y = row * Half - Half / 2, skipped = row < first ? Half : 0,
                    rows = row < first || row == end - 1 ? Half : Window;
                if (row < end - 1)
                {
                    new Span<float>(_target[y + Half] - Window, (int)stride * Half).Clear();
                }

                for (int x = -Half - Half / 2; x < _target.Width; x += Half)
                {
                    float* source = Locate(x, y, out int phaseX, out int phaseY) + skipped * stride;
                    _patches.Blend(source, stride, phaseX, phaseY, rows, _target[y + skipped] + x, work, fade,
                        fade + skipped);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CarryRows(int first, int end, Scratch scratch)
    {
        ReadOnlySurface source = _source;
        Surface target = _target;
        for (int row = 4 * first; row < 4 * end; row += 4)
        {
            for (int column = 0; column < target.Width; column += 4)
            {
                (float dx, float dy) = MotionOf(column * Block.Step, row * Block.Step);
                float* from = source[Math.Clamp(row + Numbers.Round(dy / Block.Step), -4, source.Height)]
                    + Math.Clamp(column + Numbers.Round(dx / Block.Step), -4, source.Width);
                for (int i = 0; i < 4; i++)
                {
                    Vector128.Load(from + i * source.Stride).Store(target[row + i] + column);
                }
            }
        }
    }

    /// <summary>Of the window with its top-left corner here.</summary>
    [MethodImpl(Jit.Inline)]
    private (float X, float Y) MotionOf(int x, int y)
    {
        (float dx, float dy) = _field.At((x + Half) << _shift.X, (y + Half) << _shift.Y);
        return _shift.X + _shift.Y == 0 ? (dx, dy) : (dx / (1 << _shift.X), dy / (1 << _shift.Y));
    }

    /// <summary>Where a window was, kept within the border.</summary>
    [MethodImpl(Jit.Inline)]
    private float* Locate(int x, int y, out int phaseX, out int phaseY)
    {
        const int Reach = Surface.Border - Lanczos.Taps / 2 - 1, Phases = Lanczos.Phases;
        (float dx, float dy) = MotionOf(x, y);
        int fineX = Numbers.Clamp(
            x * Phases + Numbers.Round(dx * Phases), -Reach * Phases, (_source.Width + Reach - Window) * Phases);
        int fineY = Numbers.Clamp(
            y * Phases + Numbers.Round(dy * Phases), -Reach * Phases, (_source.Height + Reach - Window) * Phases);
        (phaseX, phaseY) = (fineX & (Phases - 1), fineY & (Phases - 1));
        return _source[fineY >> Lanczos.PhaseBits] + (fineX >> Lanczos.PhaseBits);
    }
}
