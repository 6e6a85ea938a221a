using PureHDF.VOL.Native;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>Which of a dataset's axes are a frame's rows, columns and colours, and what the others are.</summary>
internal sealed class DatasetAxes
{
    /// <summary>The attribute that MATLAB gives each variable.</summary>
    public const string MatlabClass = "MATLAB_class";

    private const int MostColours = 4;

    private readonly SourceRequest _request;
    private readonly Axis[] _axes;
    private readonly AxisOrder? _outerOrder;
    private readonly bool _isMatlab;

    /// <summary>
    /// <paramref name="names"/> has a letter for each axis, from its label. <paramref name="nwbType"/> is the type of the
    /// NWB series whose data it is, if any.
    /// </summary>
    public DatasetAxes(SourceRequest request, NativeDataset dataset, char[] names, string? nwbType)
    {
        _request = request;
        _isMatlab = IsMatlab(dataset);
        long[] sizes = Storage.SizesOf(dataset);
        if (sizes.Length < 2)
        {
            throw new UsageException(
                $"'{dataset.Name}' in '{request.Path}' has no rows and columns. Name another --dataset.");
        }

        if (nwbType is not null && sizes.Length > 2 && Array.TrueForAll(names, name => name == Axis.Unnamed))
        {
            names = [Axis.Time, .. names[1..]];
        }

        _axes = [.. names.Zip(sizes, (name, size) => new Axis(name, size))];
        if (request.Reading.Axes is { } order)
        {
            _outerOrder = Apply(order);
        }
        else
        {
            Guess(nwbType, dataset.Type.Size);
        }

        (Row, Column, Sample) = (IndexOf(Axis.Row), IndexOf(Axis.Column), IndexOf(Axis.Sample));
        LosesTime = names.Contains(Axis.Time) && IndexOf(Axis.Time) < 0;
        Outer = [.. Enumerable.Range(0, sizes.Length).Except([Row, Column, Sample])];
        if (Colours > MostColours)
        {
            throw new UsageException($"'{request.Path}' would have {Colours} colours a pixel. Name that axis C, not S.");
        }
    }

    public int Row { get; }

    public int Column { get; }

    /// <summary>-1 where there is none.</summary>
    public int Sample { get; }

    /// <summary>The others, slowest first.</summary>
    public int[] Outer { get; }

    /// <summary>Whether the user has taken the file's time axis for something else.</summary>
    public bool LosesTime { get; }

    /// <summary>The slowest of a frame's own axes.</summary>
    public int Inner => Array.FindIndex(_axes, axis => IsOfFrame(axis.Name));

    private long Colours => Sample < 0 ? 1 : _axes[Sample].Size;

    public static bool IsMatlab(NativeDataset dataset) => dataset.AttributeExists(MatlabClass);

    public FrameFormat FormatOf(StoredType samples)
    {
        (long width, long height) = (_axes[Column].Size, _axes[Row].Size);
        Limits.CheckSize(_request.Path, width, height);
        FrameFormat format = samples.Format((int)width, (int)height, Colours >= 3 ? Layout.Rgb : Layout.Grey);
        return Limits.Check(_request.Path, format with { HasAlpha = Colours % 2 == 0 });
    }

    public ArrayShape Settle(FrameFormat format)
    {
        ArrayShape shape = AxisRule.Settle(_request with { Reading = _request.Reading with { Axes = _outerOrder } },
            Array.ConvertAll(Outer, axis => _axes[axis]), format);
        shape.EndsInChannel = Sample >= 0;

        // MATLAB's users see its axes reversed, and so in the order of every output.
        if (!_isMatlab && (Inner < Outer.Length || Column < Row))
        {
            Queue<char> settled = new(shape.Order);
            shape.Order = string.Concat(_axes
                .Where(axis => IsOfFrame(axis.Name) || (axis.Size > 1 && axis.Name != Axis.Position))
                .Select(axis => IsOfFrame(axis.Name) ? axis.Name : settled.Dequeue()));
        }

        return shape;
    }

    private static bool IsOfFrame(char name) => name is Axis.Row or Axis.Column or Axis.Sample;

    private int IndexOf(char name) => Array.FindIndex(_axes, axis => axis.Name == name);

    private void Name(Index axis, char name) => _axes[axis] = _axes[axis] with { Name = name };

    // Names a frame's axes, and leaves the others to the order that it returns.
    private AxisOrder Apply(AxisOrder order)
    {
        Axis[] own = Array.FindAll(order.Terms, term => IsOfFrame(term.Name));
        int first = order.KeepsFrames ? Math.Max(_axes.Length - own.Length, 0) : 0;
        Axis[]? named = AxisOrder.Rename(_axes[first..], order.KeepsFrames ? own : order.Terms);
        if (named?.Select(axis => axis.Size).SequenceEqual(_axes[first..].Select(axis => axis.Size)) != true)
        {
            throw order.Misfit(_request.Path, _axes.Select(axis => axis.Size));
        }

        for (int axis = 0; axis < _axes.Length; axis++)
        {
            char given = axis < first ? Axis.Unnamed : named[axis - first].Name;
            char labelled = IsOfFrame(_axes[axis].Name) ? Axis.Unnamed : _axes[axis].Name;
            Name(axis, IsOfFrame(given) || given == Axis.Position ? given : labelled);
        }

        if (_isMatlab && IndexOf(Axis.Row) < IndexOf(Axis.Column))
        {
            _request.Warn($"'{_request.Path}' is MATLAB's, which stores columns before rows, so --axes {order} swaps the "
                + "two. Put X before Y to see the frames as MATLAB does.");
        }

        return order.KeepsFrames ? order : AxisOrder.Parse(string.Concat(
            order.Terms.Select(term => term.Name).Where(name => !IsOfFrame(name))) + "YX");
    }

    private void Guess(string? nwbType, int sampleBytes)
    {
        long[] sizes = Array.ConvertAll(_axes, axis => axis.Size);
        bool isUnnamed = Array.TrueForAll(_axes, axis => axis.Name == Axis.Unnamed);
        if (isUnnamed && _isMatlab)
        {
            // MATLAB's first axis, the rows, is the fastest. Its colour videos are rows, columns, 3, frames.
            Name(^1, Axis.Row);
            Name(^2, Axis.Column);
            if (sizes is [_, 3, _, _] && sampleBytes == 1)
            {
                Name(1, Axis.Sample);
            }
        }
        else if (nwbType is not null && Axis.Names(_axes) == "TQQQ")
        {
            // The last is a microscope's planes, or a camera's colours.
            Name(^1, sizes[^1] == 3 && !nwbType.Contains("Photon", StringComparison.Ordinal) ? Axis.Sample : Axis.Slice);
        }
        else if (isUnnamed && sizes is [_, _, _, .., >= 1 and <= MostColours])
        {
            Name(^1, Axis.Sample);
            if (sizes[^1] % 2 == 0)
            {
                _request.Warn($"'{_request.Path}' has {sizes[^1]} samples a pixel. The last is taken as alpha, and is not "
                    + "cleaned. If they are channels, give --axes TYXC.");
            }
        }
        else if (isUnnamed && sizes is [var frames, var height, var width] && 4 * width <= Math.Min(frames, height))
        {
            _request.Warn($"'{_request.Path}' is read frames first, as {frames} frames of {width}x{height}. If its last "
                + "axis is time, give --axes YXT; if it is colour, --axes YXS.");
        }

        foreach (char name in ((char[])[Axis.Column, Axis.Row]).Where(name => IndexOf(name) < 0))
        {
            int last = Array.FindLastIndex(_axes, axis => axis.Name == Axis.Unnamed);
            if (last < 0)
            {
                throw new UsageException(
                    $"'{_request.Path}' labels its axes, but not as rows and columns. Name them with --axes, such as TYX.");
            }

            Name(last, name);
        }
    }
}
