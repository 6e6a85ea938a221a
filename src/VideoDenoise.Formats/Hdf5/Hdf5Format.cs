using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>The table's entries. They name none of PureHDF's types, so that only an HDF5 file loads it.</summary>
internal static class Hdf5Format
{
    private const string Name = "HDF5";

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public static FileFormat Entry { get; } = new(Name, [".h5", ".hdf5"], Open)
    {
        Recognises = start => start.StartsWith(Signature),
        Create = Create,
        Keeps = _ => MetadataKinds.AxisNames | MetadataKinds.ValueScale,
        TakesAnySamples = true,
        TakesLayers = true,
    };

    /// <summary>Formats that are HDF5 with a schema of their own, which we do not write.</summary>
    public static FileFormat Dialects { get; } =
        new(Name, [".nwb", ".nxs", ".cxi", ".emd", ".he5", ".hdf"], Open)
        {
            Recognises = Entry.Recognises,
            SavedAs = ".h5",
        };

    public static FileFormat Matlab { get; } = new("MATLAB data", [".mat"], Open)
    {
        Recognises = start => start.StartsWith("MATLAB "u8),
        SavedAs = ".h5",
    };

    /// <summary>
    /// Splits a name such as <c>scan.h5/entry/dark</c>, as HDF5's own tools do. So a dark clip can lie in the input's file.
    /// </summary>
    public static SourceRequest WithDatasetInName(SourceRequest request)
    {
        string path = request.Path;
        for (int end = 0; (end = path.IndexOfAny(['/', Path.DirectorySeparatorChar], Math.Min(end + 1, path.Length))) > 0;)
        {
            string file = path[..end];
            if ((Entry.Names(file) || Dialects.Names(file) || Matlab.Names(file)) && File.Exists(file))
            {
                string dataset = path[end..].Replace(Path.DirectorySeparatorChar, '/');
                ReadingSettings reading =
                    request.MayLackSeries ? request.Reading with { Series = null, Raw = null } : request.Reading;
                return request with { Path = file, Reading = reading with { Dataset = dataset }, MayLackSeries = false };
            }
        }

        return request;
    }

    private static IFrameSource Open(SourceRequest request) =>
        InputFile.Open<IFrameSource>(request.Path, Name, file => new Hdf5Source(request, file));

    private static IFrameSink Create(SinkRequest request) => request.Live
        ? throw new UsageException($"'{request.Path}' cannot take a recording: HDF5's index is written last, so a run "
            + "that is killed would lose every frame. Record a .tif or a .ser, and convert it with --filter none.")
        : UprightSink.Around(request, upright => new RawSink(upright, it => new Hdf5Encoder(it)));
}
