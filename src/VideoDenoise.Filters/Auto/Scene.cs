using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// What is known of the view: its average so far, and how well its frames match. A cut ends all of it.
/// </summary>
internal sealed class Scene(Settings settings, RunningAverage average, NoiseMeter meter)
{
    private const int SmallFrame = 1 << 20, ShortScene = 4;

    private readonly CutDetector _cuts = new(average.Aligner.Coarse);
    private bool _begun;
    private int _length;

    public RunningAverage Average => average;

    /// <summary>Measures the clip's next frame and averages it in. False if it begins a scene.</summary>
    public bool Advance(Picture input, ReadOnlySpan<Picture> ahead)
    {
        average.Take(input, ahead);
        bool follows = settings.Temporal && _begun && Follow();
        if (!follows)
        {
            Begin(input, ahead);
        }

        _length = follows ? Math.Min(_length + 1, FusionRule.Memory) : 1;
        average.Fuse();
        return follows;
    }

    /// <summary>Aligns the past with the newest frame, and measures the noise. False at a cut.</summary>
    private bool Follow()
    {
        average.Search();
        if (_cuts.IsCut())
        {
            return false;
        }

        average.Align();
        Measure();
        return true;
    }

    private void Begin(Picture input, ReadOnlySpan<Picture> ahead)
    {
        average.JudgeAlone();

        // Live, the noise of the scene before is a better guess than one frame gives.
        if (!ahead.IsEmpty || !meter.IsSettled)
        {
            meter.MeasureStill(average.Now);
        }

        // In brisk motion few frames help. Small frames can afford them all, unless cuts come thick and fast.
        bool isCheap = input.Format.ByteCount < SmallFrame && (!_begun || _length > ShortScene);
        _begun = true;
        _cuts.Forget();
        if (ahead.IsEmpty)
        {
            average.Restart();
            return;
        }

        average.CompareWith(ahead[0]);
        _cuts.IsCut();
        Measure();
        RunUp(input, ahead[..Math.Min(ahead.Length, settings.RunUp(isCheap ? 1 : average.Aligner.Calm))]);
    }

    /// <summary>Gives a scene's first frame a past: the coming frames, in reverse.</summary>
    private void RunUp(Picture input, ReadOnlySpan<Picture> ahead)
    {
        average.Take(ahead[^1]);
        average.Restart();
        for (int i = ahead.Length - 2; i >= -1; i--)
        {
            average.Fuse();
            average.Take(i < 0 ? input : ahead[i]);
            if (!Follow())
            {
                average.Restart();
            }
        }
    }

    private void Measure() => meter.Measure(average.Now, average.Last, average.Aligner.Field);
}
