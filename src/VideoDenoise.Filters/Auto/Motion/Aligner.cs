using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>Follows the motion from one frame to the next, and moves the past along it.</summary>
internal sealed class Aligner
{
    private readonly Workspace _space;
    private readonly int _flowSteps;

    private readonly BlockSearch _search;
    private readonly FlowRefiner _refiner;
    private readonly IPatches _patches;
    private readonly CommonMotion _common;
    private Pyramid _now, _last;

    public Aligner(Workspace space, IPatches patches, int cell, int flowSteps)
    {
        _space = space;
        _flowSteps = flowSteps;
        _now = new(space, patches);
        _last = new(space, patches);

        _search = new(space, patches, _now.Levels, cell);
        _refiner = new(space, patches);
        _common = new(space, _search.Field);
        _patches = patches;
    }

    public MotionField Field => _search.Field;

    /// <summary>The motion that the past was last moved by.</summary>
    public MotionField Refined => _flowSteps > 0 ? _refiner.Field : Field;

    /// <summary>See <see cref="CommonMotion.Calm"/>.</summary>
    public float Calm => _common.Calm;

    public MotionField Coarse => _search.Coarse;

    /// <summary>The newest frame's brightness at a quarter of the size.</summary>
    public ReadOnlySurface Quarter => _now.Quarter;

    /// <summary>Takes the brightness of the next frame.</summary>
    public void Advance(ReadOnlySurface now)
    {
        (_now, _last) = (_last, _now);
        _now.Build(now);
    }

    /// <summary>Replaces the frame before the newest.</summary>
    public void Recall(ReadOnlySurface last)
    {
        _last.Build(last);
        Forget();
    }

    public void Forget()
    {
        _search.Forget();
        _common.Forget();
    }

    public void Search(ReadOnlySurface now, ReadOnlySurface past, NoiselessMask mask)
    {
        _search.Run(now, _now, past, _last, _common);
        Field.Overrule(mask);
        _common.Settle();
    }

    /// <summary>
    /// Refines what the search found, and moves <paramref name="past"/> into <paramref name="aligned"/>.
    /// </summary>
    public void Align(ReadOnlySurface now, ReadOnlySpan<Estimate> past, Span<Estimate> aligned, NoiselessMask mask)
    {
        MotionField field = Field;
        for (int step = 0; step < _flowSteps; step++)
        {
            Move(past[0].Pixels, aligned[0].Pixels, field, channel: 0);
            _refiner.Run(now, aligned[0].Pixels, field, Calm);
            field = _refiner.Field;
            field.Overrule(mask);
        }

        for (int channel = 0; channel < past.Length; channel++)
        {
            Move(past[channel].Pixels, aligned[channel].Pixels, field, channel);
            Warp variance =
                new(_patches, past[channel].Variance, aligned[channel].Variance, field, _space.Shift(channel));
            variance.Carry(_space.Workers);
        }
    }

    // Colour has too little detail to be worth overlapped windows.
    private void Move(ReadOnlySurface source, Surface target, MotionField field, int channel)
    {
        Warp warp = new(_patches, source, target, field, _space.Shift(channel));
        if (field.Cell < MotionField.Window && channel == 0)
        {
            warp.Overlap(_space.Workers);
        }
        else
        {
            warp.Tile(_space.Workers);
        }
    }
}
