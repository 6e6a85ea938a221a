using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Predicting;

/// <summary>Moves the past by a vector for each block, and brings it into a frame's light. For one thread.</summary>
internal sealed unsafe class Warp128(Workspace space)
{
    // The past is moved again with every frame, so any blur adds up. This makes up for the interpolation's.
    private const float Sharpening = 0.03f;

    private readonly Maps _plan = space.NewMaps(Tile.Cells(space.Width()) / 2, 1, BlockWarp.Lines);
    private readonly Surface _offsets = space.NewSurface(space.Width(), 3);

    /// <summary>Fills eight rows from <paramref name="target"/> on, by the first two of <paramref name="motion"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Move(ReadOnlySurface past, Maps motion, int row, float* target, nint stride)
    {
        nint pitch = _plan.Pitch;
        for (int axis = 0; axis < 2; axis++)
        {
            float* shifts = motion[row, axis], corners = _plan[0, axis], taps = _plan[0, 2 + axis * BlockWarp.Taps];
            Floats end = All(axis == 0 ? past.Width : past.Height);
            for (int x = 0; x < motion.Columns; x += Lanes)
            {
                Floats shift = Load(shifts + x), whole = Vector128.Floor(shift);
                Floats corner = Mad(axis == 0 ? Floats.Indices + All(x) : All(row), Block.Size, whole - All(2));
                Vector128.ConvertToInt32Native(Vector128.MinNative(Max(corner, All(-BlockWarp.Span)), end))
                    .Store((int*)corners + x);
                StoreTaps(shift - whole, taps + x, pitch);
            }
        }

        if (Lanes > Block.Size)
        {
            BlockWarp.Wide(past, _plan[0, 0], pitch, motion.Columns, target, stride);
        }
        else
        {
            BlockWarp.Narrow(past, _plan[0, 0], pitch, motion.Columns, target, stride);
        }
    }

    /// <summary><c>moved * (1 + gain) + offset</c>, with both interpolated between the blocks' centres.</summary>
    [MethodImpl(Jit.Hot)]
    public void Relight(Surface moved, MotionState state, int row)
    {
        Maps offsets = state.Offsets;
        Vector256<float> before = Vector256.Create(7f, 5, 3, 1, 0, 0, 0, 0) / 16;
        Vector256<float> after = Vector256.Create(0f, 0, 0, 0, 1, 3, 5, 7) / 16, middle = Vector256<float>.One - before - after;
        float* gains = stackalloc float[3];
        for (int i = 0; i < 3; i++)
        {
            int source = RowStage.Reflect(row + i - 1, offsets.Rows);
            gains[i] = 1 + *state.Rows[source, MotionState.Gain];
            for (float* at = offsets[source, 0], end = at + offsets.Columns, to = _offsets[i]; at < end; at++, to += Block.Size)
            {
                Lanes256.Mad(before, at[-1], Lanes256.Mad(after, at[1], middle * *at)).Store(to);
            }
        }

        for (int y = 0; y < Block.Size; y++)
        {
            float share = MathF.Abs(y - 3.5f) / Block.Size;
            Floats gain = All(float.Lerp(gains[1], gains[y / 4 * 2], share)), nearShare = All(1 - share), farShare = All(share);
            float* samples = moved[Block.Size * row + y], near = _offsets[1], far = _offsets[y / 4 * 2];
            for (nint x = 0, width = Block.Size * offsets.Columns; x < width; x += Lanes)
            {
                Mad(Load(samples + x), gain, Mad(Load(near + x), nearShare, Load(far + x) * farShare)).Store(samples + x);
            }
        }
    }

    /// <summary>Lagrange's six taps for a fraction f, plus <c>Sharpening f (1 - f) (1, -3, 2, 2, -3, 1)</c>.</summary>
    [MethodImpl(Jit.Inline)]
    private static void StoreTaps(Floats f, float* taps, nint pitch)
    {
        Floats a = f + All(2), b = f + All(1), d = f - All(1), e = f - All(2), g = f - All(3);
        Floats inner = f * d, middle = b * e, outer = a * g, sharp = inner * -Sharpening;
        Floats ends = inner * middle * (1f / 120), sides = inner * outer * (1f / 24), centre = middle * outer * (1f / 12);
        Mad(ends, -g, sharp).Store(taps);
        Mad(sides, e, sharp * -3).Store(taps + pitch);
        Mad(centre, -d, sharp * 2).Store(taps + 2 * pitch);
        Mad(centre, f, sharp * 2).Store(taps + 3 * pitch);
        Mad(sides, -b, sharp * -3).Store(taps + 4 * pitch);
        Mad(ends, a, sharp).Store(taps + 5 * pitch);
    }
}
