using PureHDF;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>
/// Writes one dataset in one piece. PureHDF must know its length beforehand, and we may not. But it puts such samples
/// between the superblock and all other headers, so it is asked for those two alone, once the length is known.
/// </summary>
internal sealed class Hdf5Encoder(SinkRequest request) : RawEncoder(request, interleaves: true)
{
    /// <summary>The dataset's attributes.</summary>
    public const string Tag = "videodenoise", Interval = "frame_interval_s";

    /// <summary>Those of its value scale, named as in NWB.</summary>
    public const string Gain = "conversion", Zero = "offset", Unit = "unit";

    private const string DefaultPath = "/frames";
    private const int SuperblockBytes = 48;

    private ClipInfo Clip => Request.Clip;

    public override byte[] Head(long count) => Headers(count)[..SuperblockBytes];

    public override ReadOnlySpan<byte> Tail(long count) => Headers(count).AsSpan(SuperblockBytes);

    private byte[] Headers(long count)
    {
        bool hasPixels = Stored.PlaneCount > 1 || Clip.Details.Shape is { EndsInChannel: true };
        Axis[] colours = hasPixels ? [new(Axis.Sample, Stored.PlaneCount)] : [];
        Axis[] axes =
            [.. ArrayShape.Of(Clip, count), new(Axis.Row, Stored.Height), new(Axis.Column, Stored.Width), .. colours];
        H5Dataset dataset = Dataset(Array.ConvertAll(axes, axis => (ulong)axis.Size));
        dataset.Attributes = Attributes(axes);

        string[] names = Hdf5File.Steps(Clip.Details.Dataset ?? DefaultPath);
        H5File file = new()
        {
            [names[0]] =
                names.Skip(1).Reverse().Aggregate((object)dataset, (inner, name) => new H5Group { [name] = inner }),
        };
        using GappedStream stream = new(SuperblockBytes, Axis.Count(axes) * Stored.BytesPerSample);
        file.Write(stream);
        return stream.ToArray();
    }

    private H5Dataset Dataset(ulong[] sizes) => (Stored.SampleType, Stored.BytesPerSample) switch
    {
        (SampleType.Float, _) => new H5Dataset<float[]>(sizes),
        (SampleType.Signed, 1) => new H5Dataset<sbyte[]>(sizes),
        (SampleType.Signed, 2) => new H5Dataset<short[]>(sizes),
        (SampleType.Signed, _) => new H5Dataset<int[]>(sizes),
        (_, 1) => new H5Dataset<byte[]>(sizes),
        (_, 2) => new H5Dataset<ushort[]>(sizes),
        _ => new H5Dataset<uint[]>(sizes),
    };

    private Dictionary<string, object> Attributes(Axis[] axes)
    {
        ValueScale? scale = Clip.Details.ValueScale;
        string[] history = [.. Clip.Details.History.Select(step => step.ToString())];
        (string Name, object? Value)[] all =
        [
            (AxisLabels.Attribute, Array.ConvertAll(axes, axis => AxisLabels.LabelOf(axis.Name))),
            (Interval, Clip.TrueRate?.Inverse.Value),
            ("history", history is [] ? null : history),
            (Tag, Notes.Of(Clip, Request.Encoding.PlaybackRate, Stored).ToString()),
            (Gain, scale?.Gain), (Zero, scale?.Zero), (Unit, scale?.Unit),
        ];
        return all.Where(each => each.Value is not null).ToDictionary(each => each.Name, each => each.Value!);
    }
}
