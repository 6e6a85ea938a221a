using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto.Predicting;

/// <summary>
/// Lets a searched vector take the place of a kept velocity, where it matches the past far better. The search follows
/// noise and the velocity is exact, so the search has to earn that.
/// </summary>
internal static unsafe class Challenge
{
    // Within this many pixels, the fit gets there by itself.
    private const float Reach = 0.75f;

    // A lead is the share by which the velocity's cost is the greater. A block's own, and the mean of its group of
    // four, must add up to the second of these. Against a past that is as noisy as a frame, chance gives the third more,
    // times the noise's tails: the search pairs outliers with outliers.
    private const float MostLead = 0.5f, LeastLead = 0.2f, NoisyLead = 0.6f;

    // Under flicker the search is wrong nearly everywhere, so the whole group must be plainly better off.
    private const float PlainLead = 0.95f;

    /// <summary>For the two rows of blocks from <paramref name="first"/> on.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Run(ReadOnlySurface frame, Past known, MotionField searched, MotionState state, int first, bool flickers, float tails)
    {
        ReadOnlySurface past = known.Picture;
        Maps kept = state.Kept, sums = state.Sums;
        int rows = Math.Min(kept.Rows - first, 2);
        float* leads = stackalloc float[4], velocities = kept[first, MotionState.Velocity];
        nint down = (nint)(kept[1, 0] - kept[0, 0]);
        for (int row = first; row < first + rows; row++)
        {
            new Span<float>(sums[row, MotionState.Replaced], sums.Columns).Clear();
        }

        for (int left = 0; left < kept.Columns; left += 2)
        {
            (float x, float y) = searched.At(Block.Size * (left + 1), Block.Size * (first + 1));
            float sum = 0;
            bool isLed = false;
            for (int i = 0; i < 2 * rows; i++)
            {
                int column = left + (i & 1);
                float* velocity = velocities + (i >> 1) * down + column;
                float keptX = velocity[0], keptY = velocity[kept.Pitch];
                leads[i] = 0;
                if (float.MaxNative(MathF.Abs(keptX - x), MathF.Abs(keptY - y)) > Reach && column < kept.Columns
                    && state.Validity[first + (i >> 1), 0][column] > 0)
                {
                    (int X, int Y) at = (Block.Size * column, Block.Size * (first + (i >> 1)));
                    float gain = state.IsLit ? 1 + *state.Rows[first + (i >> 1), MotionState.Gain] : 1;
                    float lead = Cost(frame, past, at, keptX, keptY, gain) / Cost(frame, past, at, x, y, gain) - 1;
                    sum += leads[i] = float.ClampNative(lead, -MostLead, MostLead);
                    isLed = true;
                }
            }

            for (int i = 0; i < 2 * rows && isLed; i++)
            {
                if (leads[i] > 0 && leads[i] + sum / 4 > (flickers ? PlainLead : float.MinNative(PlainLead, LeastLead + NoisyLead * tails
                    * MathF.Sqrt(float.MinNative(known.Maps[2 * (first + (i >> 1)), Past.Variance][2 * (left + (i & 1))], 1)))))
                {
                    float* velocity = velocities + (i >> 1) * down + left + (i & 1);
                    (velocity[0], velocity[kept.Pitch]) = (x, y);
                    sums[first + (i >> 1), MotionState.Replaced][left + (i & 1)] = 1;
                }
            }
        }
    }

    /// <summary>The variance of what a move by whole pixels leaves of a block, less any ramp down it that a rolling flicker makes.</summary>
    [MethodImpl(Jit.Inline)]
    private static float Cost(ReadOnlySurface frame, ReadOnlySurface past, (int X, int Y) at, float x, float y, float gain)
    {
        float* own = frame[at.Y] + at.X;
        float* other = past[Numbers.Clamp(at.Y + Numbers.Round(y), -Block.Size, past.Height)]
            + Numbers.Clamp(at.X + Numbers.Round(x), -Block.Size, past.Width);
        Vector256<float> sum = default, sums = default, squares = default;
        for (int row = 0; row < Block.Size; row++, own += frame.Stride, other += past.Stride)
        {
            Vector256<float> gap = Lanes256.Mad(Vector256.Load(other), -gain, Vector256.Load(own));
            sums += sum += gap;
            squares = Lanes256.AddSquare(gap, squares);
        }

        // The running sums weigh the rows 8 to 1, and so this weighs them 3.5 to -3.5, whose squares add up to 42.
        float ramp = Vector256.Sum(Lanes256.Mad(sum, -4.5f, sums));
        return MathF.Abs(Vector256.Sum(squares) - Numbers.Square(Vector256.Sum(sum)) / Block.Area - ramp * ramp / (42 * Block.Size)) + 1e-3f;
    }
}
