using System.Drawing;
using VideoDenoise.Filters.Regions;

namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Finds the frame in which a picture changes by more than its noise explains. It tests squares and strips of every
/// size, in the four ways of <see cref="ShapeTests"/>.
/// </summary>
internal sealed class ChangeDetector
{
    /// <summary>It learns the noise from so many frames before it tests any.</summary>
    public const int LearningFrames = 12;

    // Sigma is too rough in the first frames to learn the windows from. Epochs double in length, up to the longest.
    private const int RoughFrames = 3, LongestEpoch = 8 * LearningFrames;

    // The end of an event would be learnt as noise. It shows as so many frames in a row with half the mean energy.
    private const int CalmFrames = 8, MostRelearnings = 3;

    private readonly Rectangle _region;
    private readonly CellScores _scores;
    private readonly FlickerWatch _flicker;
    private readonly ShapeTests[] _tests;
    private long _age;
    private double _totalEnergy;
    private int _calm, _relearnings;

    /// <exception cref="UsageException">The region leaves the frame, or is too small to tell anything from.</exception>
    public ChangeDetector(FrameFormat format, Rectangle? region)
    {
        const int Smallest = 2 * CellScores.Side;
        _region = region ?? new(0, 0, format.Width, format.Height);
        KeptRegions.RequireWithin("The trigger's region", _region, format);
        if (_region.Width < Smallest || _region.Height < Smallest)
        {
            throw new UsageException($"A change is looked for in at least {Smallest}x{Smallest} pixels, "
                + $"and {_region.Width}x{_region.Height} are too few.");
        }

        _scores = new(format, _region);
        _flicker = new(_scores.Across, _scores.Down);
        _tests = [.. Shapes(new(_scores.Across, _scores.Down)).Select(shape => new ShapeTests(Windows(shape)))];
    }

    private int Pixels => _scores.Across * _scores.Down * CellScores.Pixels;

    /// <summary>Learns anew from the next frame.</summary>
    public void Restart() => (_age, _relearnings) = (0, 0);

    /// <summary>Gives a part of the frame that has changed, and then learns anew. Null if none has.</summary>
    public Rectangle? Test(Picture picture)
    {
        _scores.Add(picture, _age);
        if (_age == 0)
        {
            (_totalEnergy, _calm, _scores.Light) = (0, 0, null);
            Array.ForEach(_tests, tests => tests.Forget());
        }

        Rectangle? found = _age >= RoughFrames ? TestWindows() : null;
        if (found is { } cells && _age >= LearningFrames)
        {
            const int Side = CellScores.Side;
            Restart();
            return new(_region.X + cells.X * Side, _region.Y + cells.Y * Side, cells.Width * Side, cells.Height * Side);
        }

        if (_scores.Light is null && _flicker.Sees(_scores, _age, isLearning: _age < LearningFrames))
        {
            _scores.Light = new();
        }

        _age++;
        if (HasCalmedDown())
        {
            (_age, _relearnings) = (0, _relearnings + 1);
        }
        else if (_age % LongestEpoch == 0 || _age is LearningFrames or 2 * LearningFrames or 4 * LearningFrames)
        {
            EndEpoch();
        }

        return null;
    }

    // In cells, the smallest square first.
    private static IEnumerable<Size> Shapes(Size all)
    {
        int[] sides = [.. Enumerable.Range(0, int.Log2(Math.Max(all.Width, all.Height)) + 2).Select(power => 1 << power)];
        IEnumerable<Size> squares = sides.Skip(1).Select(side => new Size(side, side));
        IEnumerable<Size> strips = sides.SelectMany(side => (Size[])[new(side, all.Height), new(all.Width, side)]);
        return squares.Concat(strips)
            .Select(shape => new Size(Math.Min(shape.Width, all.Width), Math.Min(shape.Height, all.Height))).Distinct();
    }

    // Windows overlap by half, but for the smallest squares, which are most of the work.
    private Rectangle[] Windows(Size shape)
    {
        IEnumerable<int> Starts(int side, int room)
        {
            int step = shape == new Size(2, 2) ? side : Math.Max(side / 2, 1);
            return Enumerable.Range(0, (room - side + step - 1) / step + 1).Select(i => Math.Min(i * step, room - side));
        }

        return [.. from y in Starts(shape.Height, _scores.Down)
                   from x in Starts(shape.Width, _scores.Across)
                   select new Rectangle(new(x, y), shape)];
    }

    private Rectangle? TestWindows()
    {
        Rectangle? found = null;
        double common = _scores.Shifts.Sum(new(0, 0, _scores.Across, _scores.Down)) / Pixels;
        foreach (ShapeTests tests in _tests)
        {
            Rectangle? own = tests.Add(_scores, common);
            found ??= own;
        }

        return found ?? (_scores.Light is { HasDrifted: true } ? new(0, 0, _scores.Across, _scores.Down) : null);
    }

    private bool HasCalmedDown()
    {
        _totalEnergy += _scores.Energy;
        _calm = _scores.Energy < 0.5 * _totalEnergy / _age && _age > 1 ? _calm + 1 : 0;
        return _calm >= CalmFrames && _age <= LongestEpoch && _relearnings < MostRelearnings;
    }

    private void EndEpoch()
    {
        (double, double) grains = _tests[0].Grains;
        Array.ForEach(_tests, tests => tests.EndEpoch(grains));
    }
}
