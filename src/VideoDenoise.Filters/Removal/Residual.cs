using System.Numerics;
using VideoDenoise.Filters.Regions;

namespace VideoDenoise.Filters.Removal;

/// <summary>Draws what filters removed: as it is in floats, and around mid-grey in whole numbers.</summary>
internal sealed class Residual(FrameFormat target, KeptRegions? kept)
{
    private readonly float[] _before = new float[target.Width + Vector<float>.Count];
    private readonly float[] _after = new float[target.Width + Vector<float>.Count];

    /// <summary>The sample that stands for no change.</summary>
    public float Zero { get; } = target.SampleType == SampleType.Float ? 0 : 1 << (target.BitDepth - 1);

    [MethodImpl(Jit.Hot)]
    public void Draw(in Picture before, in Picture after, in Picture output)
    {
        for (int plane = 0; plane < target.PlaneCount; plane++)
        {
            for (int y = 0; y < output[plane].Height; y++)
            {
                SampleRows.Read(before, plane, y, _before);

                // Alpha is never filtered, and stays as it is.
                if (plane < target.ColourPlanes)
                {
                    SampleRows.Read(after, plane, y, _after);
                    Subtract(output[plane].Width);
                    kept?.Fill(plane, y, _before, Zero);
                }

                SampleRows.Write(_before, output, plane, y);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Subtract(int width)
    {
        for (int x = 0; x < width; x += Vector<float>.Count)
        {
            Vector<float> removed = Vector.LoadUnsafe(ref _before[x]) - Vector.LoadUnsafe(ref _after[x]);
            (removed + new Vector<float>(Zero)).StoreUnsafe(ref _before[x]);
        }
    }
}
