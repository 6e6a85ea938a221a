using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// What the evidence around one suspect says: how to guess it from its neighbours, and how far a true pixel would lie
/// from that guess. It stays good while the neighbours are mended, so the suspect can be judged again cheaply.
/// </summary>
internal unsafe struct Trial
{
    // Less than one, which tells a suspect from a pixel that is none yet.
    private const float MostTrust = 0.9999f;

    // The guess's weights: of the nearest pairs, the next pairs and the corners.
    private float _across, _down, _farAcross, _farDown, _corners;

    private float _odds;
    private fixed float _memory[3];
    private fixed float _precision[3];

    /// <summary>Opens a trial for each suspect of the row last marked.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Open<TChannels>(Suspects suspects, int y, in Evidence evidence, Trial* trial)
        where TChannels : ICount
    {
        Window window = new(evidence, y);
        nint pitch = evidence.Pitch;
        float* nearby = evidence.Nearby(0), memory = evidence[y, evidence.Memory(0)];
        float[] floors = suspects.Floors;
        float odds = suspects.Odds;
        bool hasPast = suspects.HasPast;
        foreach (ref Suspect suspect in suspects[y])
        {
            nint x = suspect.X;
            Vector128<float> errors = Sums(
                window.At(x + Evidence.Across * pitch), window.At(x + Evidence.Down * pitch),
                window.At(x + Evidence.Round * pitch), window.At(x + Evidence.Recalled * pitch));
            float witnesses = Vector256.Sum(window.At(x + Evidence.Trust * pitch)) + 0.01f;
            Vector128<float> shares = Shares(errors);
            trial->Weigh(shares, hasPast);

            // The channels share the error as they share the misses.
            float error = ImpulseRule.StudentScale * Vector128.Sum(shares * errors) / witnesses, volume = 1;
            float scale = TChannels.Value == 1 ? 0 : error / (nearby[x] + nearby[x + pitch] + nearby[x + 2 * pitch]);
            for (int channel = 0; channel < TChannels.Value; channel++)
            {
                float own = TChannels.Value == 1 ? error : scale * nearby[x + channel * pitch];
                float spread = float.MaxNative(own, floors[channel]);
                trial->_precision[channel] = 1f / 6 / (spread * spread);
                trial->_memory[channel] = hasPast ? shares[Evidence.Recalled] * memory[x + channel * pitch] : 0;
                volume *= spread;
            }

            trial->_odds = odds * volume;
            trial++;
        }
    }

    /// <summary>
    /// Sets each suspect's trust by Bayes' rule, with true pixels spread as Student's t of six degrees, and moves it
    /// to its guess as far as it is doubted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Judge<TChannels>(Suspects suspects, int y, Trial* trial) where TChannels : ICount
    {
        Surface[] frame = suspects.Frame;
        float* first = frame[0][y], second = frame[TChannels.Value / 2][y], third = frame[TChannels.Value - 1][y];
        nint stride = frame[0].Stride;
        float doubts = 0;
        foreach (ref Suspect suspect in suspects[y])
        {
            nint x = suspect.X;
            float a = trial->Miss(suspect, 0, first + x, stride), b = 0, c = 0;
            float tail = 1 + a * a * trial->_precision[0];
            if (TChannels.Value == 3)
            {
                b = trial->Miss(suspect, 1, second + x, stride);
                c = trial->Miss(suspect, 2, third + x, stride);
                tail += b * b * trial->_precision[1] + c * c * trial->_precision[2];
            }

            // The tail's power is half of six plus the channels.
            tail = float.MinNative(tail, 1e4f);
            float odds = trial->_odds * (tail * tail) * (TChannels.Value == 1 ? tail : tail * tail) * MathF.Sqrt(tail);
            suspect.Trust = float.MinNative(1 / (1 + odds), MostTrust);
            float doubt = 1 - suspect.Trust;
            doubts += doubt;
            Remove(ref suspect, 0, first + x, a * doubt);
            if (TChannels.Value == 3)
            {
                Remove(ref suspect, 1, second + x, b * doubt);
                Remove(ref suspect, 2, third + x, c * doubt);
            }

            trial++;
        }

        suspects.Finish(y, doubts);
    }

    /// <summary>Before any trial: gives each suspect the median of its four nearest neighbours, and no trust.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Presume(Suspects suspects, int y)
    {
        Span<Suspect> row = suspects[y];
        for (int channel = 0; channel < suspects.Frame.Length; channel++)
        {
            float* samples = suspects.Frame[channel][y];
            nint stride = suspects.Frame[channel].Stride;
            foreach (ref Suspect suspect in row)
            {
                float* at = samples + suspect.X;
                float low = float.MaxNative(float.MinNative(at[-1], at[1]), float.MinNative(at[-stride], at[stride]));
                float high = float.MinNative(float.MaxNative(at[-1], at[1]), float.MaxNative(at[-stride], at[stride]));
                Remove(ref suspect, channel, at, *at + suspect.Removed[channel] - (low + high) / 2);
                suspect.Trust = 0;
            }
        }

        suspects.Finish(y, row.Length);
    }

    [MethodImpl(Jit.Inline)]
    private static void Remove(ref Suspect suspect, int channel, float* at, float amount)
    {
        *at += suspect.Removed[channel] - amount;
        suspect.Removed[channel] = amount;
    }

    /// <summary>Each predictor counts by the inverse sixth power of its errors.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Shares(Vector128<float> errors)
    {
        errors = (errors + Vector128.Create(ImpulseRule.LeastError)) * Vector128.Create(1, 1, 1, ImpulseRule.PastError);
        Vector128<float> least = Vector128.MinNative(errors, Vector128.Shuffle(errors, Vector128.Create(1, 0, 3, 2)));
        least = Vector128.MinNative(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        Vector128<float> merit = least / errors, cube = merit * merit * merit, share = cube * cube;
        return share / Vector128.Sum(share);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Sums(Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d)
    {
        Vector256<float> ab = Shuffles.EvensByFour(a, b) + Shuffles.OddsByFour(a, b);
        Vector256<float> cd = Shuffles.EvensByFour(c, d) + Shuffles.OddsByFour(c, d);
        Vector256<float> halves = Shuffles.EvensByFour(ab, cd) + Shuffles.OddsByFour(ab, cd);
        return halves.GetLower() + halves.GetUpper();
    }

    [MethodImpl(Jit.Inline)]
    private void Weigh(Vector128<float> shares, bool hasPast)
    {
        float round = shares[Evidence.Round] + shares[Evidence.Recalled] * (hasPast ? ImpulseRule.Follow : 1);
        _across = shares[Evidence.Across] * ImpulseRule.Near + round * ImpulseRule.Axis;
        _down = shares[Evidence.Down] * ImpulseRule.Near + round * ImpulseRule.Axis;
        _farAcross = shares[Evidence.Across] * ImpulseRule.Far;
        _farDown = shares[Evidence.Down] * ImpulseRule.Far;
        _corners = round * ImpulseRule.Diagonal;
    }

    /// <summary>How far the value that came lies above its guess.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly float Miss(in Suspect suspect, int channel, float* at, nint stride)
    {
        float* above = at - stride, below = at + stride;
        float near = _across * (at[-1] + at[1]) + _down * (*above + *below);
        float far = _farAcross * (at[-2] + at[2]) + _farDown * (above[-stride] + below[stride]);
        float corners = _corners * (above[-1] + above[1] + (below[-1] + below[1]));
        return *at + suspect.Removed[channel] - _memory[channel] - corners - (near + far);
    }

    /// <summary>Five rows of evidence.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct Window(in Evidence evidence, int y)
    {
        private readonly float* _top = evidence[y - 2, 0] - 2, _above = evidence[y - 1, 0] - 2;
        private readonly float* _middle = evidence[y, 0] - 2;
        private readonly float* _below = evidence[y + 1, 0] - 2, _bottom = evidence[y + 2, 0] - 2;

        /// <summary>Lanes that add up to the 5x5 sum, with the inner ring twice and without the centre.</summary>
        [MethodImpl(Jit.Inline)]
        public Vector256<float> At(nint x)
        {
            Vector256<float> outer = Vector256.Load(_top + x) + Vector256.Load(_bottom + x);
            Vector256<float> inner = Vector256.Load(_above + x) + Vector256.Load(_below + x);
            Vector256<float> sum = outer * Vector256.Create(1f, 1, 1, 1, 1, 0, 0, 0);
            sum = Lanes256.Mad(inner, Vector256.Create(1f, 2, 2, 2, 1, 0, 0, 0), sum);
            return Lanes256.Mad(Vector256.Load(_middle + x), Vector256.Create(1f, 2, 0, 2, 1, 0, 0, 0), sum);
        }
    }
}
