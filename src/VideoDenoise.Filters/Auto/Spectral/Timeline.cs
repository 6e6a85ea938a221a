using System.Numerics;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// How a run of frames fills the steps of a window, under a sine taper. Where the scene begins or ends within the
/// window its frames are mirrored, so that their noise counts twice or more.
/// </summary>
/// <remarks>
/// A course over these steps is split into <em>bins</em>: the frequencies of what is left without its mean, in
/// bit-reversed order, and then that mean. So what stands still leaks into no frequency.
/// </remarks>
internal sealed class Timeline(int longest)
{
    private readonly Complex[] _weights = new Complex[longest];
    private readonly int[] _reversed = new int[longest];

    /// <summary>A power of two.</summary>
    public int Length { get; private set; }

    /// <summary>The step at which the frames start.</summary>
    public int Start { get; private set; }

    public int Frames { get; private set; }

    /// <summary>The frame nearest to the taper's peak.</summary>
    public int Middle => Math.Clamp(Length / 2 - Start, 0, Frames - 1);

    /// <summary>For each step, its frame.</summary>
    public int[] Frame { get; } = new int[longest];

    /// <summary>For each step.</summary>
    public float[] Taper { get; } = new float[longest];

    /// <summary>For each frame, its weight in the mean.</summary>
    public float[] Share { get; } = new float[longest];

    /// <summary>The real and imaginary parts of e^(-2πik / length).</summary>
    public float[] Turns { get; } = new float[2 * longest];

    /// <summary>For each frequency's bin, one over the power that noise of variance one leaves there.</summary>
    public float[] Clarity { get; } = new float[longest];

    /// <summary>For each bin, its share of the frames' noise.</summary>
    public float[] Part { get; } = new float[longest + 1];

    public float TaperOf(int frame) => Taper[Start + frame];

    /// <summary>There are two <paramref name="frames"/> or more.</summary>
    public void Set(int length, int start, int frames)
    {
        // A short scene gains nothing from being repeated over and over.
        while (length >= 4 * frames)
        {
            length /= 2;
            start = (length - frames) / 2;
        }

        if ((length, start, frames) != (Length, Start, Frames))
        {
            (Length, Start, Frames) = (length, start, frames);
            LaySteps();
            FindNoise();
        }
    }

    public int FrequencyOf(int bin) => _reversed[bin];

    /// <summary>The bin of a higher or lower frequency.</summary>
    public int Beside(int bin, int step) => _reversed[(_reversed[bin] + step) & (Length - 1)];

    private void LaySteps()
    {
        Array.Clear(Share);
        for (int t = 0, period = 2 * Frames; t < Length; t++)
        {
            int lap = ((t - Start) % period + period) % period;
            Frame[t] = Math.Min(lap, period - 1 - lap);
            _reversed[t] = _reversed[t / 2] / 2 + t % 2 * Length / 2;
            Taper[t] = float.SinPi((t + 0.5f) / Length);
            Share[Frame[t]] += 2 * Taper[t] * Taper[t] / Length;
            (Turns[2 * t + 1], Turns[2 * t]) = float.SinCosPi(-2f * t / Length);
        }
    }

    private void FindNoise()
    {
        for (int bin = 0; bin < Length; bin++)
        {
            // Mirroring leaves some frequencies empty.
            float noise = NoiseAt(FrequencyOf(bin));
            Clarity[bin] = 1 / MathF.Max(noise, 1e-3f * Length);
            Part[bin] = 2 * noise / (Length * Length);
        }

        Part[Length] = 0;
        foreach (float share in Share)
        {
            Part[Length] += share * share;
        }
    }

    /// <summary>The sum of the squared weights that the frames have in a frequency.</summary>
    private float NoiseAt(int frequency)
    {
        Array.Clear(_weights);
        Complex all = 0;
        for (int t = 0; t < Length; t++)
        {
            int turn = 2 * (t * frequency % Length);
            Complex wave = Taper[t] * new Complex(Turns[turn], Turns[turn + 1]);
            _weights[Frame[t]] += wave;
            all += wave;
        }

        double noise = 0;
        for (int frame = 0; frame < Frames; frame++)
        {
            Complex weight = _weights[frame] - all * Share[frame];
            noise += weight.Real * weight.Real + weight.Imaginary * weight.Imaginary;
        }

        return (float)noise;
    }
}
