using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>A frame in the window. The rows that it is given are its first estimate.</summary>
internal sealed unsafe class HeldFrame(Workspace space, ISheets sheets, Stack<Sheet>[] spares, Arena memory) : IRowSink
{
    /// <summary>The side of the squares that each have a motion vector and a level of noise.</summary>
    public const int Cell = 8;

    public HeldChannel[] Channels { get; } = space.Each(channel => new HeldChannel(
        space.Width(channel), space.Height(channel), SampleCode.For(space.Format), spares[channel], memory));

    public bool BeginsScene { get; private set; }

    /// <summary>How far away each cell's pixels were in the frame before.</summary>
    public Surface MotionX { get; } = NewMap(space.Width(), space.Height(), memory);

    public Surface MotionY { get; } = NewMap(space.Width(), space.Height(), memory);

    /// <summary>A value for each cell of a plane. It has no border, but can be read a row and a vector too far.</summary>
    public static Surface NewMap(int width, int height, Arena memory)
    {
        int columns = (width + Cell - 1) / Cell, rows = (height + Cell - 1) / Cell;
        return new(memory.Take(columns * (rows + 1L) + BoxBasis.Pitch), columns, rows, columns);
    }

    /// <summary>A frame with no <paramref name="motion"/> begins a scene.</summary>
    public void Take(ReadOnlyFrame noisy, ReadOnlySpan<Flicker> flicker, MotionField? motion, BlockNoise noise)
    {
        BeginsScene = motion is null;
        float mostOffset = Channels[0].Noisy.Code.IsFloat
            ? float.MaxValue
            : WindowRule.MostOffset * (1 << space.Format.BitDepth);
        for (int y = 0; y < flicker.Length; y++)
        {
            Channels[0].Flicker[y] = new(
                Math.Clamp(flicker[y].Gain, WindowRule.LeastGain, 1 / WindowRule.LeastGain),
                Math.Clamp(flicker[y].Offset, -mostOffset, mostOffset));
        }

        for (int channel = 0; channel < Channels.Length; channel++)
        {
            HeldChannel held = Channels[channel];
            held.First.SetTrust(WindowRule.AverageTrust);
            held.Frozen = noise.Frozen(channel);
            for (int k = 0; k < Block.Area; k++)
            {
                held.Spectrum[k] = 1 / (noise.Spectra[channel][k] * Block.FastPower[k]);
            }

            space.Workers.Run(held.Noise.Height, 8, (self: this, channel, noisy, motion, noise), static (job, rows) =>
            {
                ReadOnlySurface plane = job.noisy[job.channel];
                float* work = rows.Scratch.Take<float>(plane.Stride);
                foreach (int row in rows)
                {
                    job.self.TakeCells(job.channel, row, plane, job.noise.Weights[job.channel], work);
                    if (job.channel == 0 && job.motion is not null)
                    {
                        job.self.TakeMotion(row, job.motion);
                    }
                }
            });
        }
    }

    public void Store(int channel, int y, float* row, float* work) =>
        sheets.Write(Channels[channel].Steadied(row, y, row), Channels[channel].First, y);

    [MethodImpl(Jit.Hot)]
    private void TakeCells(int channel, int row, ReadOnlySurface noisy, ReadOnlySurface weights, float* work)
    {
        HeldChannel held = Channels[channel];
        for (int y = row * Cell; y < Math.Min((row + 1) * Cell, noisy.Height); y++)
        {
            sheets.Write(held.Steadied(noisy[y], y, work), held.Noisy, y);
        }

        // Every other block is centred on a cell.
        float gain = held.Flicker[Math.Min(row * Cell + Cell / 2, noisy.Height - 1)].Gain;
        float scale = 1 / Numbers.Square(held.Noisy.Code.Step * gain);
        float* levels = held.Noise[row], blocks = weights[2 * row + 1] + 1;
        for (int column = 0; column < held.Noise.Width; column++)
        {
            levels[column] = scale / blocks[2 * column];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TakeMotion(int row, MotionField motion)
    {
        float* xs = MotionX[row], ys = MotionY[row];
        for (int column = 0; column < MotionX.Width; column++)
        {
            (xs[column], ys[column]) = motion.At(column * Cell, row * Cell);
        }
    }
}
