using PureHDF.VOL.Native;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>The group around an NWB series' <c>data</c>, which has either its rate or a time for each frame.</summary>
internal sealed record NwbSeries(Hdf5File File, string Path, string Type)
{
    private const long Nanoseconds = 1_000_000_000;
    private const string TypeAttribute = "neurodata_type";

    public Rational? Rate =>
        File.Find($"{Path}/starting_time")?.Number("rate") is { } perSecond ? Rates.Nearest(perSecond) : null;

    /// <summary>Whether it only names the videos or images that hold its frames.</summary>
    public bool IsExternal => File.Find($"{Path}/external_file") is not null;

    public static bool IsNwb(Hdf5File file) => file.Root.Text(TypeAttribute) == "NWBFile";

    /// <summary>Null where a dataset is not the data of one.</summary>
    public static NwbSeries? Around(Hdf5File file, string dataset) =>
        dataset.EndsWith("/data", StringComparison.Ordinal) && dataset[..dataset.LastIndexOf('/')] is var group
        && file.Find(group)?.Text(TypeAttribute) is { } type
            ? new(file, group, type)
            : null;

    /// <summary>
    /// The times of its first frames. Null where it has none, and with a warning where they are of no use.
    /// </summary>
    public FrameStamps? Stamps(SourceRequest request, long frames)
    {
        try
        {
            return File.Find($"{Path}/timestamps") is NativeDataset times ? Stamps(request, times, frames) : null;
        }
        catch (Exception error) when (error is InvalidDataException or DenoiseException)
        {
            request.Warn($"'{request.Path}' has timestamps that are left out: {error.Message.TrimEnd('.')}.");
            return null;
        }
    }

    private FrameStamps? Stamps(SourceRequest request, NativeDataset times, long frames)
    {
        if (Values.TypeOf(times.Type, times.Member("InternalDataType")) is not { } type
            || Storage.Of(File, times, inner: 0) is not { Sizes: [var count], Chunk: [var step] } storage || count < frames)
        {
            throw new InvalidDataException("they are not one number for each frame");
        }

        (long Chunk, ReadOnlyMemory<byte> Bytes)? held = null;
        double SecondsAt(long index)
        {
            if (held?.Chunk != index / step)
            {
                held = null;
                held = (index / step, storage.Read([index / step]));
            }

            return Values.ToDouble(type, held.Value.Bytes.Span[(int)(index % step * type.Bytes)..]);
        }

        double first = SecondsAt(0);
        return FrameStamps.Read(
            request, frames, Nanoseconds, index =>
                long.CreateSaturating(Math.Round((SecondsAt(index) - first) * Nanoseconds)));
    }
}
