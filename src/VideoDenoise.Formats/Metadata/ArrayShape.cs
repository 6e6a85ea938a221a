namespace VideoDenoise.Formats.Metadata;

/// <summary>The axes of an array or a stack above those of a frame, slowest first, and what each is taken for.</summary>
internal sealed class ArrayShape
{
    // The order in which they are written. One without a name has the size 1.
    private const string Ranks = "QPTZC";

    private readonly Axis[] _settled;

    public ArrayShape(IReadOnlyList<Axis> stored, Axis[] settled)
    {
        (Stored, _settled) = (stored, settled);
        Frames = Axis.Count(settled, Axis.Time);
        Axes = Axes.Checked(Axis.Count(settled, Axis.Channel), Axis.Count(settled, Axis.Slice));
        Order = Axis.Names(settled.Where(axis => axis.Size > 1 && axis.Name != Axis.Position)) + "YX";
    }

    /// <summary>As the file names them.</summary>
    public IReadOnlyList<Axis> Stored { get; }

    public long Frames { get; }

    public Axes Axes { get; }

    /// <summary>The names of all axes that are longer than 1, as the input has them, such as <c>CTYX</c>.</summary>
    public string Order { get; set; }

    /// <summary>The position that is read, where an axis runs through several.</summary>
    public int Position { get; init; }

    public int Positions => int.CreateSaturating(Axis.Count(_settled, Axis.Position));

    /// <summary>Whether a last axis holds each pixel's channels, even if there is only one.</summary>
    public bool EndsInChannel { get; set; }

    /// <summary>The file's axis that is taken as time, where that is one whole axis of it.</summary>
    public Axis? Time => Array.FindAll(_settled, axis => axis.Name == Axis.Time) is [{ Origin: { } origin }]
        ? Stored[origin] with { Origin = origin }
        : null;

    /// <summary>Whether the interval that the file gives is still the one between time points.</summary>
    public bool KeepsInterval =>
        Time is { Name: Axis.Time } || (Axis.Count(Stored, Axis.Time) == 1 && (Time is not null || Frames == 1));

    /// <summary>Whether an array that is written from it has its axes in another order.</summary>
    public bool IsReordered => Order != string.Concat(Order.OrderBy(name => (Ranks + "YXS").IndexOf(name)));

    /// <summary>The axes to write for so many time points: time, slices, channels, and an array's own of size 1.</summary>
    public static Axis[] Of(ClipInfo clip, long frames)
    {
        if (clip.Details.Shape is not { } shape || (frames > 1 && !shape._settled.Any(axis => axis.Name == Axis.Time)))
        {
            Axis[] layers = [new(Axis.Slice, clip.Axes.Slices), new(Axis.Channel, clip.Axes.Channels)];
            return [new(Axis.Time, frames), .. layers.Where(axis => axis.Size > 1)];
        }

        int time = Array.FindIndex(shape._settled, axis => axis.Name == Axis.Time);
        IEnumerable<Axis> axes = shape._settled.Select((axis, i) => i == time ? axis with { Size = frames }
            : axis.Name is Axis.Time or Axis.Position ? axis with { Name = Axis.Unnamed, Size = 1 }
            : axis);
        return [.. shape.IsReordered ? axes.OrderBy(axis => Ranks.IndexOf(axis.Name)) : axes];
    }

    /// <summary>Which of the file's images, counted in their stored order, holds a layer of a time point.</summary>
    public long PlaneOf(long time, int layer)
    {
        Span<long> left = [0, Position, time, layer / Axes.Channels, layer % Axes.Channels];
        long plane = 0, stride = 1;
        for (int i = _settled.Length - 1; i >= 0; i--)
        {
            (char name, long size) = _settled[i];
            ref long index = ref left[Ranks.IndexOf(name)];
            (index, long place) = Math.DivRem(index, size);
            plane += place * stride;
            stride *= size;
        }

        return plane;
    }
}
