using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Puts sudden events back in their own frames. Boxes smear a spark or an onset over time, but its shape still shows
/// in the <em>bend</em>: how far a frame's estimate lies from the mean of an earlier and a later one. Where
/// that is new, the noisy frame alone says how much of that shape there is.
/// </summary>
internal sealed unsafe class Events(Workspace space, ISheets sheets, int channel)
{
    // A cell's row is one vector.
    private const int Cell = HeldFrame.Cell;

    private readonly Surface _matches = NewMap(space, channel), _weights = NewMap(space, channel);
    private readonly Surface _usual = NewMap(space, channel);

    // The estimate of the frame before, which is replaced by the bend and then by the result.
    private Surface _before = space.NewSurface(space.Width(channel), space.Height(channel));
    private Surface _now = space.NewSurface(space.Width(channel), space.Height(channel));

    /// <summary>
    /// Gives the frame's sharpened estimate, which lasts until the next call. At a scene's end, the
    /// <paramref name="later"/> frame is the frame itself.
    /// </summary>
    public ReadOnlySurface Sharpen(HeldChannel held, HeldChannel later, bool beginsScene)
    {
        (_before, _now) = (_now, _before);
        space.Workers.Run(_matches.Height, 8, (self: this, held, later, beginsScene),
            static (job, rows) => job.self.Measure(job.held, job.later, job.beginsScene, rows));
        _matches.Mirror(0, _matches.Height, reach: 1);
        _weights.Mirror(0, _weights.Height, reach: 1);
        space.Workers.Run(_matches.Height, 8, (self: this, beginsScene),
            static (job, rows) => job.self.Add(job.beginsScene, rows));
        return _before;
    }

    private static Surface NewMap(Workspace space, int channel) =>
        space.NewSurface((space.Width(channel) + Cell - 1) / Cell, (space.Height(channel) + Cell - 1) / Cell);

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Around(float* cells, nint stride) =>
        Across(cells) + (Across(cells - stride) + Across(cells + stride)) * WindowRule.EventSpill;

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Across(float* cells) =>
        Vector256.Load(cells) + (Vector256.Load(cells - 1) + Vector256.Load(cells + 1)) * WindowRule.EventSpill;

    /// <summary>Nothing at half of <paramref name="full"/>, and one from there on.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Ramp(Vector256<float> values, float full) =>
        Vector256.ClampNative(values * (2 / full) - Vector256<float>.One, default, Vector256<float>.One);

    [MethodImpl(Jit.Hot)]
    private void Measure(HeldChannel held, HeldChannel later, bool beginsScene, Stripe rows)
    {
        (int width, nint stride) = (_now.Width, _now.Stride);
        float* noisy = rows.Scratch.Take<float>(2 * Cell * stride), after = noisy + Cell * stride;
        float units = Numbers.Square(held.Noisy.Code.Step) * MathF.Max(held.Spectrum[1], held.Spectrum[Block.Size]);
        foreach (int row in rows)
        {
            int top = row * Cell, count = Math.Min(Cell, _now.Height - top);
            for (int i = 0; i < count; i++)
            {
                sheets.Read(held.Noisy, top + i, noisy + i * stride);
                sheets.Read(held.Best, top + i, _now[top + i]);
                sheets.Read(later.Best, top + i, after + i * stride);
            }

            float* now = _now[top], bends = _before[top], before = beginsScene ? now : bends;
            for (int x = 0; x < width; x += Cell)
            {
                Vector256<float> inside = Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(width - x)).AsSingle();
                Vector256<float> match = default, weight = default;
                for (nint at = x; at < count * stride; at += stride)
                {
                    Vector256<float> own = Vector256.Load(now + at);
                    Vector256<float> bend = (own - (Vector256.Load(before + at) + Vector256.Load(after + at)) * 0.5f) & inside;
                    match += bend * (Vector256.Load(noisy + at) - own);
                    weight += bend * bend;
                    bend.Store(bends + at);
                }

                float clarity = 1 / (units * held.Noise[x / Cell, row]);
                _matches[x / Cell, row] = Vector256.Sum(match) * clarity;
                _weights[x / Cell, row] = Vector256.Sum(weight) * clarity;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(bool beginsScene, Stripe rows)
    {
        float* amounts = rows.Scratch.Take<float>(_matches.Stride);
        foreach (int row in rows)
        {
            if (beginsScene)
            {
                // With no past to go by, a cell is compared with the rest of its row.
                float mean = Numbers.Sum(_weights[row], _weights.Width) / _weights.Width;
                new Span<float>(_usual[row], _usual.Width).Fill(mean * Numbers.Square(1 + 2 * WindowRule.EventSpill));
            }

            for (int column = 0; column < _matches.Width; column += Vector256<float>.Count)
            {
                Vector256<float> match = Around(_matches[row] + column, _matches.Stride);
                Vector256<float> weight = Around(_weights[row] + column, _weights.Stride) + Vector256.Create(1e-6f);
                Vector256<float> usual = Vector256.Load(_usual[row] + column);
                Vector256<float> belief = Ramp(weight, WindowRule.PlainBend) * Ramp(weight / usual, WindowRule.NewBend);
                Vector256<float> amount = match / weight, power = amount * match;
                belief *= power / (power + Vector256.Create(WindowRule.ChanceMatch));
                (amount * belief).Store(amounts + column);
                Vector256.Lerp(usual, weight, Vector256.Create(1 / WindowRule.BendMemory)).Store(_usual[row] + column);
            }

            int top = row * Cell, bottom = Math.Min(top + Cell, _now.Height);
            for (int y = top; y < bottom; y++)
            {
                float* now = _now[y], bends = _before[y];
                for (int x = 0; x < _now.Width; x += Cell)
                {
                    (Vector256.Load(now + x) + Vector256.Load(bends + x) * amounts[x / Cell]).Store(bends + x);
                }
            }

            _before.Mirror(top, bottom, reach: 1);
        }
    }
}
