using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Predicting;

/// <summary>
/// What is known of each 8x8 block of the brightness. Motion is the offset to where a block lay in the past.
/// </summary>
internal sealed unsafe class MotionState(Workspace space)
{
    /// <summary>
    /// The maps of <see cref="Kept"/>: the velocity; running sums of the fitted shift, across and down, at four scales,
    /// and of the light at two; slow means of those six fits' squares; and the last change of light.
    /// </summary>
    public const int Velocity = 0, Shifts = 2, Lights = 10, Powers = 12, LastLight = 18;

    /// <summary>
    /// The maps of <see cref="Sums"/>. The first five are the means of the products of the slopes (x, y) and the
    /// residue r: xx, xy, yy, xr and yr, over the noise's power. The next four are filtered too, so they follow.
    /// </summary>
    public const int Moments = 0, Light = 5, Weight = 6, WeightedVelocity = 7, Residue = 9, Level = 10, NoisePower = 11;

    /// <inheritdoc cref="Moments"/>
    public const int Replaced = 12;

    /// <summary>The maps of <see cref="Rows"/>: the five moments' sums, and the light's gain and mean change.</summary>
    public const int Gain = 5, MeanLight = 6;

    /// <summary>What carries over to the next frame.</summary>
    public Maps Kept { get; } = space.NewBlocks(0, LastLight + 1);

    /// <summary>What the match with this frame left.</summary>
    public Maps Sums { get; } = space.NewBlocks(0, Replaced + 1);

    /// <summary>One value for each row of blocks.</summary>
    public Maps Rows { get; } = space.NewMaps(1, Tile.Cells(space.Height()) / 2, MeanLight + 1);

    /// <summary>The five moments' means over the whole frame.</summary>
    public float[] Whole { get; } = new float[5];

    /// <summary>This frame's offset of the light. The gain is the row's.</summary>
    public Maps Offsets { get; } = space.NewBlocks(0, 1);

    /// <summary>For each channel, this frame's motion across and down, in that channel's samples.</summary>
    public Maps[] Motion { get; } = space.Each(channel => space.NewBlocks(channel, 2));

    /// <summary>Forgets all but the velocity, which is multiplied by <paramref name="factor"/>.</summary>
    public void Restart(float factor)
    {
        Kept.Fill(Shifts, LastLight + 1, 0);
        Kept.Fill(Powers, LastLight, 1);
        for (int row = 0; row < Kept.Rows; row++)
        {
            foreach (ref float velocity in new Span<float>(Kept[row, Velocity], 2 * (int)Kept.Pitch))
            {
                velocity = factor == 0 ? 0 : factor * velocity;
            }
        }
    }

    public void SumRows()
    {
        Array.Clear(Whole);
        for (int row = 0; row < Rows.Rows; row++)
        {
            for (int i = 0; i < Whole.Length; i++)
            {
                Whole[i] += *Rows[row, i] / (Sums.Rows * Sums.Columns);
            }
        }
    }

    /// <summary>Gives a row of another channel's blocks the motion of the brightness at their centres.</summary>
    [MethodImpl(Jit.Hot)]
    public void Share(int channel, int row)
    {
        (int shiftX, int shiftY) = space.Shift(channel);
        Maps source = Motion[0], target = Motion[channel];
        static (int, int) Middle(int index, int shift, int count) => (
            Math.Min((index << shift) + (((1 << shift) - 1) >> 1), count - 1),
            Math.Min((index << shift) + ((1 << shift) >> 1), count - 1));
        (int top, int bottom) = Middle(row, shiftY, source.Rows);
        for (int axis = 0; axis < 2; axis++)
        {
            float* upper = source[top, axis], lower = source[bottom, axis], own = target[row, axis];
            float scale = 0.5f / (1 << (axis == 0 ? shiftX : shiftY));
            for (int x = 0; x < target.Columns; x++)
            {
                (int left, int right) = Middle(x, shiftX, source.Columns);
                own[x] = (upper[left] + lower[right]) * scale;
            }
        }
    }

    /// <summary>The mean change of light that row <paramref name="y"/> of the prediction was given.</summary>
    public float LightOfRow(int y)
    {
        float Of(int row) => *Rows[RowStage.Reflect(row, Rows.Rows), MeanLight];
        return float.Lerp(Of((y - 4) >> 3), Of((y + 4) >> 3), (((y + 4) & 7) + 0.5f) / 8);
    }
}
