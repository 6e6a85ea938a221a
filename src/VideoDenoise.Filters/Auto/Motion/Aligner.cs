namespace VideoDenoise.Filters.Auto;

/// <summary>Follows the motion from one frame to the next, and moves the past along it.</summary>
internal sealed class Aligner
{
    private readonly Workspace _space;
    private readonly int _flowSteps;
    private readonly bool _leavesColour;
    private readonly BlockSearch _search;
    private readonly FlowRefiner _refiner;
    private readonly Warp _warp;
    private Pyramid _now, _last;

    public Aligner(Workspace space, IPatches patches, Settings settings)
    {
        (_space, _flowSteps, _now, _last) = (space, settings.FlowSteps, new(space, patches), new(space, patches));

        // Subsampled colour is smooth, so a still average of it is nearly as good, and fusion drops what has moved too
        // far.
        _leavesColour = settings.Preset == Preset.Fast && space.Format.Layout == Layout.Yuv
            && space.Shift(1) != default;
        (_search, _refiner, _warp) =
            (new(space, patches, _now.Levels, settings.Cell), new(space, patches), new(space, patches));
    }

    public MotionField Field => _search.Field;

    public MotionField Coarse => _search.Coarse;

    /// <summary>The newest frame's brightness at a quarter of the size.</summary>
    public Surface Quarter => _now.Quarter;

    /// <summary>Takes the brightness of the next frame.</summary>
    public void Advance(Surface now)
    {
        (_now, _last) = (_last, _now);
        _now.Build(now);
    }

    /// <summary>Replaces the frame before the newest.</summary>
    public void Recall(Surface last)
    {
        _last.Build(last);
        Forget();
    }

    public void Forget() => _search.Forget();

    public void Search(Surface now, Surface past) => _search.Run(now, _now, past, _last);

    /// <summary>
    /// Refines what the search found, and moves <paramref name="past"/> into <paramref name="aligned"/>, which may use
    /// it up.
    /// </summary>
    public void Align(Surface now, Estimate[] past, Estimate[] aligned)
    {
        MotionField field = Field;
        for (int step = 0; step < _flowSteps; step++)
        {
            Move(past[0].Pixels, aligned[0].Pixels, field, channel: 0);
            _refiner.Run(now, aligned[0].Pixels, field);
            field = _refiner.Field;
        }

        for (int channel = 0; channel < past.Length; channel++)
        {
            if (channel > 0 && _leavesColour)
            {
                (past[channel], aligned[channel]) = (aligned[channel], past[channel]);
                continue;
            }

            Move(past[channel].Pixels, aligned[channel].Pixels, field, channel);
            _warp.Carry(past[channel].Left, aligned[channel].Left, field, _space.Shift(channel));
        }
    }

    // Colour has too little detail to be worth overlapped windows.
    private void Move(Surface source, Surface target, MotionField field, int channel)
    {
        if (field.Cell < MotionField.Window && channel == 0)
        {
            _warp.Overlap(source, target, field);
        }
        else
        {
            _warp.Tile(source, target, field, _space.Shift(channel));
        }
    }
}
