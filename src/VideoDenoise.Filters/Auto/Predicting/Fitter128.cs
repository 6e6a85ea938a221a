using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using static VideoDenoise.Filters.Auto.Predicting.MotionState;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Predicting;

/// <summary>
/// Fits what the trial left to a further shift and a change of light, for one thread. The shift is a Lucas-Kanade
/// step, <c>(xx xy; xy yy) fit = (xr; yr)</c>, at four scales: a block, 3x3 of them, 5x5 and the frame. Each scale's
/// step is what it adds to the next. The gate says how much of each to take, and how much to keep as velocity.
/// </summary>
internal sealed unsafe class Fitter128(Workspace space, GateWeights weights)
{
    private const int Scales = 4;

    // What is kept of a vector between the gate's inputs and its outputs: the steps, two lights, the pull, and
    // the least share of the wide step.
    private const int StepX = 0, StepY = Scales, LightSteps = 2 * Scales, Pull = LightSteps + 2, Least = Pull + 2, Held = Least + 1;

    private const float MostStep = 1.5f, MostGain = 1.25f;

    // A vibration can be too faint for any frame to show. So the frame's step always counts for this share, and the
    // wide one does where detail could carry one: for half of it where the slopes' power over the noise's has this square.
    private const float VibrationShare = 0.85f, VibrationDetail = 0.1f;

    private readonly Gate128 _gate = new(space, weights);
    private readonly Floats* _held = (Floats*)space.NewFloats(2 * Held * Lanes);

    // How many pixels' worth of evidence each scale has.
    private readonly float[] _pixels =
        [64, 455, 1337, 16f * Tile.Cells(space.Width()) * Tile.Cells(space.Height())];

    /// <summary><paramref name="variance"/> has that of the past's middle level as its second map.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(NoiseModel noise, Maps variance, MotionState state, Stripe rows)
    {
        _gate.Condition(noise.Conditions);
        Maps sums = state.Sums;
        float* Row(int row) => sums[Math.Clamp(RowStage.Reflect(row, sums.Rows), 0, sums.Rows - 1), 0];
        foreach (int row in rows)
        {
            Near128 near = new(Row(row - 1), Row(row), Row(row + 1));
            for (int x = 0; x < sums.Columns; x += 2 * Lanes)
            {
                for (int half = 0; half < 2; half++)
                {
                    int at = x + half * Lanes;
                    sums.Prefetch(row + 3, at);
                    FitShift(state, Row(row - 2) + at, near.Moved(at), Row(row + 2) + at, state.Kept[row, 0] + at, half);
                    FitLight(state, Row(row - 2) + at, near.Moved(at), Row(row + 2) + at, state.Kept[row, 0] + at, half, noise);
                    state.Kept.Prefetch(row + 1, at);
                    float* upper = variance[2 * row, 1] + 2 * at, lower = variance[2 * row + 1, 1] + 2 * at;
                    PrefetchFour(variance[2 * row + 2 + half, 1] + 2 * x);
                    _gate.Inputs(half)[22] = MeanVariance(upper, lower);
                }

                _gate.Run();
                Apply(state, row, x, 0);
                Apply(state, row, x + Lanes, 1);
            }

            float* offsets = state.Offsets[row, 0];
            *state.Rows[row, MeanLight] =
                *state.Rows[row, Gain] * *state.Rows[row, MeanLevel] + Numbers.Sum(offsets, sums.Columns) / sums.Columns;
            (offsets[-1], offsets[sums.Columns]) = (offsets[0], offsets[sums.Columns - 1]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Floats MeanVariance(float* upper, float* lower) =>
        Log2(SumPairs(Load(upper) + Load(lower), Load(upper + Lanes) + Load(lower + Lanes)) * 0.25f, 0.005f, offset: 3);

    /// <summary>Moves a running sum on. Noise alone leaves it as strong as one term.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Accumulate(Floats term, float* sum)
    {
        Floats next = Mad(Load(sum), 0.75f, Mad(term, 0.66f, All(Tiny)));
        next.Store(sum);
        return next;
    }

    /// <summary>A fit's features: its square in units of chance, that of its running sum, and a slow mean.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Describe(Slots128 features, nint fit, Floats now, Floats lasting, float* power)
    {
        Floats mean = Mad(Vector128.MinNative(now, All(16)), 0.06f, Mad(Load(power), 0.94f, All(Tiny)));
        mean.Store(power);
        features[fit] = Log2(Positive(now), 0.5f);
        features[6 + fit] = Log2(Positive(lasting), 0.5f);
        features[12 + fit] = Log2(mean, 0.1f, scale: 2);
    }

    [MethodImpl(Jit.Hot)]
    private void FitShift(MotionState state, float* top, in Near128 near, float* bottom, float* kept, int half)
    {
        nint pitch = state.Sums.Pitch;
        Floats* moments = stackalloc Floats[5 * Scales], held = _held + half * Held;
        for (int i = 0; i < 5; i++)
        {
            moments[i] = near.Centre(i * pitch);
            moments[5 + i] = near.Mean(i * pitch);
            moments[10 + i] = Stencils128.Wide(top, near, bottom, i * pitch);
            moments[15 + i] = All(state.Whole[i]);
        }

        Slots128 features = _gate.Inputs(half);
        Floats coarserX = default, coarserY = default;
        for (nint scale = Scales - 1; scale >= 0; scale--)
        {
            Floats* m = moments + 5 * scale;
            float pixels = _pixels[scale];
            Floats damping = Mad(m[0] + m[2], 0.03f, All(2 / pixels)), a = m[0] + damping, b = m[1], c = m[2] + damping;
            Floats inverse = Floats.One / (a * c - b * b);
            Floats fitX = (c * m[3] - b * m[4]) * inverse, fitY = (a * m[4] - b * m[3]) * inverse;
            Floats x = held[StepX + scale] = fitX - coarserX, y = held[StepY + scale] = fitY - coarserY;
            (coarserX, coarserY) = (fitX, fitY);
            Floats sumX = Accumulate(x, kept + (Shifts + scale) * pitch);
            Floats sumY = Accumulate(y, kept + (Shifts + Scales + scale) * pitch);
            Floats now = Mad(Mad(a, x, (b + b) * y), x, c * y * y) * (pixels / 2);
            Floats lasting = Mad(Mad(a, sumX, (b + b) * sumY), sumX, c * sumY * sumY) * (pixels / 2);
            Describe(features, scale, now, lasting, kept + (Powers + scale) * pitch);
            if (scale % 2 == 0)
            {
                features[18 + scale / 2] = Log2(a + c, 0, offset: 2);
            }

            if (scale == 2)
            {
                held[Least] = Square(a + c) * VibrationShare / AddSquare(a + c, All(VibrationDetail));
            }
        }
    }

    /// <summary>Also finds the pull: how far the neighbours' velocity, weighted by their detail, lies from this one.</summary>
    [MethodImpl(Jit.Hot)]
    private void FitLight(MotionState state, float* top, in Near128 near, float* bottom, float* kept, int half, NoiseModel noise)
    {
        nint pitch = state.Sums.Pitch;
        Slots128 features = _gate.Inputs(half);
        Floats* held = _held + half * Held;
        held[LightSteps + 1] = Stencils128.Wide(top, near, bottom, Light * pitch);
        held[LightSteps] = near.Mean(Light * pitch) - held[LightSteps + 1];
        Floats unit = All(1 / noise.Levels[2]) / near.Centre(NoisePower * pitch);
        for (nint i = 0; i < 2; i++)
        {
            Floats step = held[LightSteps + i], sum = Accumulate(step, kept + (Lights + i) * pitch);
            Floats weight = unit * _pixels[i + 1];
            Describe(features, Scales + i, step * step * weight, sum * sum * weight, kept + (Powers + Scales + i) * pitch);
        }

        Floats share = Floats.One / near.Mean(Weight * pitch), dissent = default, speed = default;
        for (nint axis = 0; axis < 2; axis++)
        {
            Floats velocity = Load(kept + axis * pitch);
            held[Pull + axis] = near.Mean((WeightedVelocity + axis) * pitch) * share - velocity;
            (dissent, speed) = (AddSquare(held[Pull + axis], dissent), AddSquare(velocity, speed));
        }

        features[20] = Log2(Square(near.Centre(Light * pitch)) * unit * Block.Area, 0.5f);
        features[21] = Log2(near.Centre(Residue * pitch), 0.1f, scale: 2);
        features[23] = near.Centre(Replaced * pitch) * 3;
        features[24] = Log2(dissent, 0.001f, offset: 6);
        features[25] = Log2(speed, 0.001f, offset: 4);
    }

    [MethodImpl(Jit.Hot)]
    private void Apply(MotionState state, int row, int column, int half)
    {
        nint pitch = state.Kept.Pitch;
        Slots128 shares = _gate.Outputs(half);
        for (nint i = 0; i < 13; i++)
        {
            shares[i] = Sigmoid(shares[i]);
        }

        Floats* held = _held + half * Held;
        shares[2] = Mad(Floats.One - held[Least], shares[2], held[Least]);
        shares[3] = Mad(shares[3], 1 - VibrationShare, All(VibrationShare));
        float* kept = state.Kept[row, 0] + column, motion = state.Motion[0][row, 0] + column;
        Floats pull = shares[8] / Mad(AddSquare(held[Pull], Square(held[Pull + 1])), 0.25f, Floats.One);
        Floats decay = shares[9] / Mad(AddSquare(Load(kept), Square(Load(kept + pitch))), 4, Floats.One);
        for (nint axis = 0; axis < 2; axis++)
        {
            Floats velocity = Load(kept + axis * pitch), now = default, later = All(Tiny);
            velocity = Mad(pull, held[Pull + axis], velocity - decay * velocity);
            for (nint scale = 0; scale < Scales; scale++)
            {
                Floats step = shares[scale] * held[axis * Scales + scale];
                (now, later) = (now + step, Mad(step, shares[Scales + scale], later));
            }

            (velocity + Within(now * MostGain, MostStep)).Store(motion + axis * pitch);
            (velocity + Within(later * MostGain, MostStep)).Store(kept + axis * pitch);
        }

        Floats light = Mad(shares[10], held[LightSteps],
            Mad(shares[11], held[LightSteps + 1], Mad(shares[12], Load(kept + LastLight * pitch), All(Tiny))));
        light.Store(kept + LastLight * pitch);
        (light + All(*state.Rows[row, Offset])).Store(state.Offsets[row, 0] + column);
    }
}
