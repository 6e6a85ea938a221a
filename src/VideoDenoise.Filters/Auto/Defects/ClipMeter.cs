using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Finds noise that is cut off at black or at white, and how strong it was, from the samples that pile up there.
/// </summary>
internal sealed class ClipMeter(Workspace space, float strength)
{
    private const int Side = 8, FirstBlocks = 512, Blocks = 48, Interval = 8;

    private readonly Evidence[] _evidence = new Evidence[2 * space.Format.ColourPlanes];
    private readonly Clipping[] _clippings = new Clipping[2 * space.Format.ColourPlanes];
    private readonly int _step = space.Format.Layout == Layout.Bayer ? 2 : 1;
    private bool _hasLooked;

    /// <summary>For each plane, the lower bound's and the upper one's.</summary>
    public IReadOnlyList<Clipping> Clippings => _clippings;

    public void Forget()
    {
        Array.Clear(_evidence);
        _hasLooked = false;
    }

    public void Inspect(in Picture picture)
    {
        FrameFormat format = space.Format;
        int columns = format.Width / (Side * _step), rows = format.Height / (Side * _step);
        int blocks = Math.Min(columns * rows * _step * _step, _hasLooked ? Blocks : FirstBlocks);
        if ((_hasLooked && space.Frame % Interval != 0) || space.Units.Floor is not { } floor)
        {
            return;
        }

        _hasLooked = true;
        Span<float> samples = stackalloc float[Side * Side];
        for (int plane = 0; plane < (format.Layout == Layout.Rgb ? 3 : 1); plane++)
        {
            Evidence low = _evidence[2 * plane].Faded(), high = _evidence[2 * plane + 1].Faded();
            float ceiling = space.Units.Ceiling ?? float.MaxValue;
            for (int i = 0; i < blocks; i++)
            {
                int block = Numbers.Scatter(i + (int)(space.Frame + 1) * Blocks, columns * rows);
                int left = block % columns * Side * _step + i % _step,
                    top = block / columns * Side * _step + i / 2 % _step;
                for (int k = 0; k < samples.Length; k++)
                {
                    samples[k] = space.Units.Sample(picture, plane, left + k % Side * _step, top + k / Side * _step);
                }

                low.Add(samples, floor, inward: 1);
                high.Add(samples, ceiling, inward: -1);
            }

            _evidence[2 * plane] = low;
            _evidence[2 * plane + 1] = high;
            _clippings[2 * plane] = new(floor, low.Deviation * MathF.Min(strength, 1));
            _clippings[2 * plane + 1] = new(ceiling, -high.Deviation * MathF.Min(strength, 1));
        }
    }

    /// <summary>Sums over the blocks that have a pile.</summary>
    private record struct Evidence(float Blocks, float Deviations, float Shapes)
    {
        public readonly float Deviation =>
            Blocks >= ClipRule.LeastBlocks && Shapes / Blocks is > ClipRule.LeastShape and < ClipRule.MostShape
                && Deviations / Blocks > ClipRule.LeastDeviation
                ? ClipRule.CutSide * Deviations / Blocks
                : 0;

        public readonly Evidence Faded() =>
            new(Blocks * ClipRule.Retention, Deviations * ClipRule.Retention, Shapes * ClipRule.Retention);

        [MethodImpl(Jit.Hot)]
        public void Add(ReadOnlySpan<float> samples, float bound, float inward)
        {
            float pile = (float)samples.Count(bound) / samples.Length, inside = 1 - pile;
            if (pile is < ClipRule.LeastPile or > ClipRule.MostPile)
            {
                return;
            }

            float mean = 0, square = 0, changes = 0;
            for (int k = 0; k < samples.Length; k++)
            {
                float distance = (samples[k] - bound) * inward;
                if (distance < 0)
                {
                    return;
                }

                mean += distance / samples.Length;
                square += distance * distance / samples.Length;
                changes += samples[k] == bound != (samples[(k + Side + 1) % samples.Length] == bound) ? 1 : 0;
            }

            if (changes > ClipRule.LeastScatter * 2 * pile * inside * samples.Length)
            {
                // The Gaussian that leaves this pile, by the logistic curve that is close to its distribution.
                float centre = MathF.Log(inside / pile) / 1.63f, density = 0.3989f * MathF.Exp(-centre * centre / 2);
                float deviation = mean / (centre * inside + density);
                Blocks++;
                Deviations += deviation;
                Shapes += square / (deviation * deviation * ((1 + centre * centre) * inside + centre * density));
            }
        }
    }
}
