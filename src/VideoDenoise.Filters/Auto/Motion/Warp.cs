using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// Moves the past to where things are now, a window at a time. <paramref name="shift"/> is the planes' subsampling
/// against the field.
/// </summary>
internal readonly unsafe struct Warp(
    IPatches patches, ReadOnlySurface source, Surface target, MotionField field, (int X, int Y) shift)
{
    private const int Window = MotionField.Window, Half = Window / 2;

    private static readonly float[] Hann =
        [.. Enumerable.Range(0, Window).Select(n => Numbers.Square(float.SinPi((n + 0.5f) / Window)))];

    /// <summary>With windows side by side.</summary>
    public void Tile(StripeWorkers workers)
    {
        workers.Run((target.Height + Window - 1) / Window, 4, this, static (warp, rows) => warp.TileRows(rows));
        target.Mirror(0, target.Height);
    }

    /// <summary>
    /// With a window on each 8x8 cell, fading into its neighbours. This is four times the work, and leaves no seams.
    /// </summary>
    public void Overlap(StripeWorkers workers)
    {
        int bands = (target.Height + Half / 2 + Half - 1) / Half;
        workers.Run(bands, 8, this, static (warp, rows) => warp.OverlapRows(rows));
        target.Mirror(0, target.Height);
    }

    /// <summary>Moves a map with one value a block, to the nearest block.</summary>
    public void Carry(StripeWorkers workers) =>
        workers.Run((target.Height + 3) / 4, 32, this, static (warp, rows) => warp.CarryRows(rows));

    [MethodImpl(Jit.Hot)]
    private void TileRows(Stripe stripe)
    {
        (int first, int end, _) = stripe;
        float* work = stripe.Scratch.Take<float>(2 * Window * Window);
        for (int y = first * Window; y < end * Window; y += Window)
        {
            for (int x = 0; x < target.Width; x += Window)
            {
                float* from = Locate(x, y, out int phaseX, out int phaseY);
                patches.Move(from, source.Stride, phaseX, phaseY, Window, target[y] + x, work);
            }
        }
    }

    // Band i lies between the centres of rows i - 1 and i of the cells, so a stripe's outer windows are halved.
    [MethodImpl(Jit.Hot)]
    private void OverlapRows(Stripe stripe)
    {
        (int first, int end, _) = stripe;
        float* work = stripe.Scratch.Take<float>(2 * Window * Window);
        nint stride = source.Stride;
        fixed (float* fade = Hann)
        {
            for (int row = first - 1; row < end; row++)
            {
                int y = row * Half - Half / 2, skipped = row < first ? Half : 0,
                    rows = row < first || row == end - 1 ? Half : Window;
                if (row < end - 1)
                {
                    new Span<float>(target[y + Half] - Window, (int)stride * Half).Clear();
                }

                for (int x = -Half - Half / 2; x < target.Width; x += Half)
                {
                    float* from = Locate(x, y, out int phaseX, out int phaseY) + skipped * stride;
                    patches.Blend(from, stride, phaseX, phaseY, rows, target[y + skipped] + x, work, fade,
                        fade + skipped);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CarryRows(Stripe stripe)
    {
        (int first, int end, _) = stripe;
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
        (float dx, float dy) = field.At((x + Half) << shift.X, (y + Half) << shift.Y);
        return shift.X + shift.Y == 0 ? (dx, dy) : (dx / (1 << shift.X), dy / (1 << shift.Y));
    }

    /// <summary>Where a window was, kept within the border.</summary>
    [MethodImpl(Jit.Inline)]
    private float* Locate(int x, int y, out int phaseX, out int phaseY)
    {
        const int Reach = Surface.Border - Lanczos.Taps / 2 - 1, Phases = Lanczos.Phases;
        (float dx, float dy) = MotionOf(x, y);
        int fineX = Numbers.Clamp(
            x * Phases + Numbers.Round(dx * Phases), -Reach * Phases, (source.Width + Reach - Window) * Phases);
        int fineY = Numbers.Clamp(
            y * Phases + Numbers.Round(dy * Phases), -Reach * Phases, (source.Height + Reach - Window) * Phases);
        (phaseX, phaseY) = (fineX & (Phases - 1), fineY & (Phases - 1));
        return source[fineY >> Lanczos.PhaseBits] + (fineX >> Lanczos.PhaseBits);
    }
}
