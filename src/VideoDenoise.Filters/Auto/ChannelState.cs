using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto;

/// <summary>What the recursion holds of one channel.</summary>
internal sealed class ChannelState(Workspace space, int index, Maps motion)
{
    public int Index => index;

    public Past Past { get; } = new(space, index);

    public NoiseModel Noise { get; } = new(space, index);

    /// <summary>The past, moved onto the frame.</summary>
    public Surface Predicted { get; } = space.NewSurface(space.Width(index), space.Height(index));

    /// <summary>What it was moved by.</summary>
    public Maps Motion => motion;

    /// <summary>The prediction and the frame.</summary>
    public Comparison Pictures { get; set; }

    /// <summary>Without a past, the frame is its own prediction.</summary>
    public unsafe bool HasPast => Pictures.Base[0] != Pictures.Other[0];
}
