using System.Numerics;
using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Gives back what is too faint for any box to see, but plain over a larger region: a slight shift of the picture, or
/// a change of its brightness. It fits what was removed from one channel to the result's two slopes and to a constant.
/// Each frame gets back only what it lost itself, so nothing lags.
/// </summary>
internal sealed unsafe class Residual(Workspace space, ISheets sheets, int channel)
{
    private const int Side = WindowRule.SmallestRegion, Across = 0, Down = 1, Level = 2;

    private readonly Regions[] _fits =
        [.. Enumerable.Range(0, 3).Select(_ => new Regions(space.Width(channel), space.Height(channel)))];

    private static int Lanes => Vector<float>.Count;

    public void Forget() => Array.ForEach(_fits, fit => fit.Forget());

    public void GiveBack(HeldChannel held, ReadOnlySurface clean, IRowSink output)
    {
        StripeWorkers workers = space.Workers;
        workers.Run(_fits[0].Rows, 4, (self: this, held, clean),
            static (job, rows) => job.self.Measure(job.held, job.clean, rows));
        workers.Run(_fits.Length, _fits[0].Rows < 16 ? _fits.Length : 1, _fits, static (fits, some) =>
        {
            foreach (int i in some)
            {
                fits[i].Solve();
            }
        });
        workers.Run(clean.Height, 64, (self: this, held, clean, output),
            static (job, rows) => job.self.Add(job.held, job.clean, job.output, rows));
    }

    [MethodImpl(Jit.Inline)]
    private static float MiddlePower(float[] spectrum) => MathF.Max(spectrum[3], spectrum[3 * Block.Size]);

    [MethodImpl(Jit.Hot)]
    private void Measure(HeldChannel held, ReadOnlySurface clean, Stripe rows)
    {
        (int width, nint stride) = (clean.Width, clean.Stride);
        float* noisy = rows.Scratch.Take<float>(Side * stride);
        float units = Numbers.Square(held.Noisy.Code.Step);
        foreach (int row in rows)
        {
            int top = row * Side, count = Math.Min(Side, clean.Height - top);
            for (int i = 0; i < count; i++)
            {
                sheets.Read(held.Noisy, top + i, noisy + i * stride);
            }

            for (int left = 0; left < width; left += Side)
            {
                Vector<float> alongX = default, alongY = default, alone = default, xx = default, yy = default;
                for (int x = left; x < Math.Min(left + Side, width); x += Lanes)
                {
                    Vector<float> inside = Vector.LessThan(Vector<int>.Indices, new Vector<int>(width - x)).As<int, float>();
                    float* seen = noisy + x, at = clean[top] + x;
                    for (int i = 0; i < count; i++, seen += stride, at += stride)
                    {
                        Vector<float> removed = (Vector.Load(seen) - Vector.Load(at)) & inside;
                        Vector<float> slopeX = (Vector.Load(at + 1) - Vector.Load(at - 1)) & inside;
                        Vector<float> slopeY = (Vector.Load(at + stride) - Vector.Load(at - stride)) & inside;
                        alongX += removed * slopeX;
                        alongY += removed * slopeY;
                        alone += removed;
                        xx += slopeX * slopeX;
                        yy += slopeY * slopeY;
                    }
                }

                float noise = units * held.Noise[left / HeldFrame.Cell, top / HeldFrame.Cell];
                float trust = 1 / (noise * MiddlePower(held.Spectrum));
                float weightX = Vector.Sum(xx) * trust, weightY = Vector.Sum(yy) * trust;
                int column = left / Side, pixels = count * Math.Min(Side, width - left);
                _fits[Across].Set(column, row, Vector.Sum(alongX) * trust, weightX, weightX);
                _fits[Down].Set(column, row, Vector.Sum(alongY) * trust, weightY, weightY);

                // Every pixel counts alike here: trusting the darker ones more would lose light.
                _fits[Level].Set(column, row, Vector.Sum(alone), pixels, pixels * noise * held.Spectrum[0]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(HeldChannel held, ReadOnlySurface clean, IRowSink output, Stripe rows)
    {
        const int Room = 2 * Side;
        nint stride = clean.Stride;
        int knots = _fits[0].Columns + 2;
        float* row = rows.Scratch.Take<float>(4 * stride + 3 * knots) + Room, amounts = row + 4 * stride - Room;
        Vector<float> steps = (Vector<float>.Indices + new Vector<float>(0.5f)) * (1f / Side);
        foreach (int y in rows)
        {
            for (int i = 0; i < _fits.Length; i++)
            {
                _fits[i].AmountsAt((y + 0.5f) / Side, amounts + i * knots);
            }

            // Amounts run straight from the middle of one region to that of the next.
            for (int knot = 0; knot < knots - 1; knot++)
            {
                float* from = amounts + knot;
                for (int i = 0, x = knot * Side - Side / 2; i < Side; i += Lanes, x += Lanes)
                {
                    float* at = clean[y] + x;
                    Vector<float> part = steps + new Vector<float>((float)i / Side);
                    (Vector.Load(at) + Between(from + Level * knots, part)
                        + Between(from + Across * knots, part) * (Vector.Load(at + 1) - Vector.Load(at - 1))
                        + Between(from + Down * knots, part) * (Vector.Load(at + stride) - Vector.Load(at - stride)))
                        .Store(row + x);
                }
            }

            held.Flicker[y].Apply(row, row, clean.Width);
            output.Store(channel, y, row, row + stride);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Between(float* ends, Vector<float> part) =>
        new Vector<float>(ends[0]) + part * (ends[1] - ends[0]);
}
