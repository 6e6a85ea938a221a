using System.Runtime.CompilerServices;
using PureHDF.VOL.Native;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>What a file calls a dataset's axes: by labels, or by datasets that are their scales, as in NetCDF.</summary>
internal static class AxisLabels
{
    /// <summary>The attribute in which HDF5's own library, and so h5py, keeps the labels.</summary>
    public const string Attribute = "DIMENSION_LABELS";

    private const string Scales = "DIMENSION_LIST";

    /// <summary>A letter for each axis. One whose name is unknown, or is another's too, is unnamed.</summary>
    public static char[] Of(Hdf5File file, string path, NativeDataset dataset)
    {
        string?[] labels = dataset.Texts(Attribute), scales = ScalesOf(file, path, dataset);
        labels = labels.Length == dataset.Space.Rank ? labels : new string?[dataset.Space.Rank];
        char[] names =
            [.. labels.Select((label, axis) => LetterOf(label is null or "" ? scales.ElementAtOrDefault(axis) : label))];
        return Array.ConvertAll(names, name => names.Count(other => other == name) == 1 ? name : Axis.Unnamed);
    }

    public static string LabelOf(char name) => name == Axis.Unnamed ? "" : $"{char.ToLowerInvariant(name)}";

    // A reference is an address. Its name is sought in the groups above the dataset, where NetCDF keeps dimensions.
    private static string?[] ScalesOf(Hdf5File file, string path, NativeDataset dataset)
    {
        if (!dataset.AttributeExists(Scales))
        {
            return [];
        }

        string[] steps = Hdf5File.Steps(path);
        Link[] links = [.. steps.Select((_, depth) => file.Find(string.Join('/', steps[..depth])))
            .OfType<NativeGroup>().SelectMany(Link.In)];
        return Array.ConvertAll(dataset.Attribute(Scales).Read<NativeObjectReference1[]?[]>(), scales =>
            scales is [var first, ..] ? Array.Find(links, link => link.Address == AddressOf(first))?.Name : null);
    }

    private static ulong AddressOf(NativeObjectReference1 reference) => Unsafe.BitCast<NativeObjectReference1, ulong>(reference);

    private static char LetterOf(string? label) => label?.Trim().ToLowerInvariant() switch
    {
        "t" or "time" or "frame" or "frames" => Axis.Time,
        "z" or "slice" or "slices" or "plane" or "planes" or "depth" => Axis.Slice,
        "c" or "channel" or "channels" => Axis.Channel,
        "y" or "row" or "rows" or "height" => Axis.Row,
        "x" or "column" or "columns" or "width" => Axis.Column,
        "s" or "rgb" => Axis.Sample,
        _ => Axis.Unnamed,
    };
}
