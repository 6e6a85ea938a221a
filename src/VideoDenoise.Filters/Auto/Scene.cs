using VideoDenoise.Filters.Auto.Motion;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// What is known of the view: its average so far, and how well its frames match. A cut ends all of it.
/// </summary>
internal sealed class Scene(RunningAverage average)
{
    private readonly CutDetector _cuts = new(average.Aligner.Coarse);
    private bool _begun;

    public RunningAverage Average => average;

    /// <summary>Aligns the past with the newest frame. False if there is no past, or it is of another scene.</summary>
    public bool Follow()
    {
        if (!_begun)
        {
            return false;
        }

        average.Search();
        if (_cuts.IsCut())
        {
            return false;
        }

        average.Align();
        return true;
    }

    /// <summary>Starts anew at the newest frame. The <paramref name="next"/> one, if known, becomes its last.</summary>
    public void Begin(Picture? next)
    {
        _cuts.Forget();
        if (next is { } picture)
        {
            average.CompareWith(picture);
            _cuts.IsCut();
        }

        _begun = true;
    }
}
