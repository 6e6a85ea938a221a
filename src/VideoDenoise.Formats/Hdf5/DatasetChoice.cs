using PureHDF;
using PureHDF.VOL.Native;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>Picks the dataset that holds the frames: the one that was named, or else the file's only stack.</summary>
internal static class DatasetChoice
{
    private const int MostListed = 24, MostObjects = 100_000;
    private const string MatlabCells = "/#refs#/";

    // The later, the likelier to be the frames. A stack that we cannot read is refused, so that no image stands in for it.
    private enum Kind { Image, UnreadStack, Stack, Series }

    public static (string Path, NativeDataset Dataset) Of(SourceRequest request, Hdf5File file)
    {
        string? wanted = request.Reading.Dataset;
        if (wanted is not null && file.Find(wanted) is NativeDataset named)
        {
            return ("/" + string.Join('/', Hdf5File.Steps(wanted)), named);
        }

        List<Candidate> all = Search(file, request.Cancellation);
        Kind? best = all.Max(each => each.Kind);
        List<Candidate> likely = all.FindAll(each => each.Kind is null || each.Kind == best);

        // NWB's other arrays are such things as cells' masks and electrodes' traces.
        bool mayTake = (wanted is null || request.MayLackSeries) && (best == Kind.Series || !NwbSeries.IsNwb(file));
        if (mayTake && likely is [{ Dataset: { } only, Path: var path }])
        {
            return (path, only);
        }

        if (wanted is null && likely.TrueForAll(each => each.Fault is not null))
        {
            throw likely is [{ Fault: { } fault }, ..]
                ? fault
                : new DenoiseException($"'{request.Path}' holds no array of numbers with rows and columns.");
        }

        string list = string.Join("; ", likely.Take(MostListed).Select(each => $"{each.Path} ({each.Note})"))
            + (likely.Count > MostListed ? "; and more" : "");
        string cells = likely.TrueForAll(each => each.Path.StartsWith(MatlabCells, StringComparison.Ordinal))
            ? " If these cells or structs are frames, join them in MATLAB: frames = cat(3, cells{:})"
            : "";
        throw new UsageException(wanted is null
            ? $"'{request.Path}' has no one stack of its own to take. Choose with --dataset PATH: {list}.{cells}"
            : $"'{request.Path}' has no dataset '{wanted}'. It holds {(likely.Count > 0 ? list : "no frames")}.");
    }

    // What lies in another file, or cannot be read, may be the frames. So it is listed too.
    private static List<Candidate> Search(Hdf5File file, CancellationToken cancellation)
    {
        List<Candidate> found = [];
        HashSet<ulong> seen = [];
        Queue<(string Path, Link Link)> waiting = new(Link.In(file.Root).Select(link => ($"/{link.Name}", link)));
        while (waiting.TryDequeue(out (string Path, Link Link) next))
        {
            cancellation.ThrowIfCancellationRequested();
            if (seen.Count + waiting.Count > MostObjects)
            {
                throw new UsageException(
                    $"'{file.Input.Name}' holds over {MostObjects} objects. Name the frames with --dataset PATH.");
            }

            try
            {
                Visit(next.Path, next.Link);
            }
            catch (Exception error) when (error is InvalidDataException || Hdf5File.IsFault(error))
            {
                found.Add(new(next.Path, "unreadable") { Fault = error as InvalidDataException ?? Hdf5File.Fault(error) });
            }
        }

        return [.. found.OrderBy(each => each.Path, StringComparer.Ordinal)];

        void Visit(string path, Link link)
        {
            switch (link.Address is { } address && seen.Add(address) ? file.Open(link.Name, address) : null)
            {
                case NativeGroup group:
                    Link.In(group).ToList().ForEach(child => waiting.Enqueue(($"{path}/{child.Name}", child)));
                    break;
                case NativeDataset array when KindOf(file, path, array) is { } kind:
                    found.Add(new(path, string.Join('x', array.Space.Dimensions)) { Dataset = array, Kind = kind });
                    break;
                case null when link.File is { } other:
                    found.Add(new(path, $"a link to {link.Path} in '{other}', which is not followed"));
                    break;
            }
        }
    }

    private static Kind? KindOf(Hdf5File file, string path, NativeDataset array)
    {
        bool isStack = array.Space.Rank > 2;
        bool isNumbers = array.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;
        return isStack && NwbSeries.Around(file, path) is not null ? Kind.Series
            : array.Space.Dimensions.Count(size => size > 1) < 2 || array.Text(DatasetAxes.MatlabClass) == "char" ? null
            : isStack ? isNumbers ? Kind.Stack : Kind.UnreadStack
            : isNumbers ? Kind.Image
            : null;
    }

    private sealed record Candidate(string Path, string Note)
    {
        public NativeDataset? Dataset { get; init; }

        public Kind? Kind { get; init; }

        public Exception? Fault { get; init; }
    }
}
