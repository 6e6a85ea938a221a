using PureHDF.VOL.Native;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>One dataset of an HDF5 file, with its axes in any order.</summary>
internal sealed class Hdf5Source : IndexedSource
{
    private readonly Action<string> _warn;
    private readonly Hdf5File _file;
    private readonly Storage _storage;
    private readonly DatasetFrames _frames;

    public Hdf5Source(SourceRequest request, InputFile input) : base(request)
    {
        _warn = request.Warn;
        try
        {
            _file = new(input);
            (string path, NativeDataset dataset) = DatasetChoice.Of(request, _file);
            StoredType samples =
                Values.TypeOf(dataset.Type, dataset.Member("InternalDataType")) ?? throw new DenoiseException(
                $"{path} in '{Name}' holds other samples than integers of whole bytes and floats of 32 or 64 bits. "
                    + "Save it as one of those, or name another --dataset.");
            var series = NwbSeries.Around(_file, path);
            if (series is { IsExternal: true } && dataset.Space.Dimensions.Contains(0UL))
            {
                throw new DenoiseException(
                    $"'{Name}' does not hold the frames of {series.Path}. Name the files that its external_file lists.");
            }

            DatasetAxes axes = new(request, dataset, AxisLabels.Of(_file, path, dataset), series?.Type);
            FrameFormat format = axes.FormatOf(samples);
            ArrayShape shape = Shape = axes.Settle(format);
            StoredLimits.CheckFrames(Name, shape.Frames);
            _storage = Storage.Of(_file, dataset, axes.Inner);
            _frames = new(_storage, axes, shape, format, samples);
            Stored = _frames.CountHeld(shape, request.Cancellation) is > 0 and long held
                ? held
                : throw new InvalidDataException("it holds no whole frame");

            bool isTimed = shape.KeepsInterval && !axes.LosesTime;
            Stamps = isTimed && shape.Time is not null ? series?.Stamps(request, Stored) : null;
            ClipInfo clip = Describe(request, format, path, dataset, series);
            clip = isTimed ? clip : clip with { Rate = AssumedRate, TimeBase = AssumedRate.Inverse, RateIsKnown = false };
            Info = Stamps?.Apply(clip) ?? clip;
            samples.TellNarrowing(request);
        }
        catch (Exception error)
        {
            _frames?.Dispose();
            _file?.Dispose();
            if (Hdf5File.IsFault(error))
            {
                throw Hdf5File.Fault(error);
            }

            throw;
        }
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override bool AppliesAxes => true;

    // The block is one layer's.
    public override int LayersAtOnce => _frames.BlockFrames > 1 ? 1 : base.LayersAtOnce;

    public override void ReadFrame(long index, Picture picture)
    {
        bool hadFilled = _storage.HasFilled;
        _frames.Read(Shape!.PlaneOf(index, Layer), picture);
        if (_storage.HasFilled && !hadFilled)
        {
            _warn($"'{Name}' has chunks that were never written, first met at frame {index}. They are read as the "
                + "dataset's fill value, which no camera recorded.");
        }
    }

    public override void Dispose()
    {
        _frames.Dispose();
        _file.Dispose();
        _file.Input.Dispose();
    }

    private ClipInfo Describe(
        SourceRequest request, FrameFormat format, string path, NativeDataset dataset, NwbSeries? series)
    {
        ArrayShape shape = Shape!;
        string? tag = dataset.Text(Hdf5Encoder.Tag);
        var notes = Notes.Parse(tag);
        Rational? rate = notes.Rate ?? series?.Rate ?? Rates.OfInterval(dataset.Number(Hdf5Encoder.Interval), null);
        format = (notes with { Planes = null }).Apply(format);
        if (notes.Bits is { } bits && format is { BitDepth: 16, FitsUInt16: true })
        {
            format = SampleWords.Verify(format with { BitDepth = bits }, request, first => _frames.Read(0, first));
        }

        // Other programs may mean other things by NWB's names, so there NetCDF's are read.
        (string zeroName, string gainName, string unitName) = series is null && tag is null
            ? ("add_offset", "scale_factor", "units")
            : (Hdf5Encoder.Zero, Hdf5Encoder.Gain, Hdf5Encoder.Unit);
        (double zero, double gain) = (dataset.Number(zeroName) ?? 0, dataset.Number(gainName) ?? 1);
        string kind = series is not null ? "NWB" : DatasetAxes.IsMatlab(dataset) ? "MATLAB 7.3" : "HDF5";
        ClipDetails details = new()
        {
            Kind = $"{kind}, {path}",
            Dataset = path,
            Shape = shape,
            SeriesCount = shape.Positions,
            ValueScale = (zero, gain) is (0, 1) || !double.IsFinite(zero + gain)
                ? null
                : new(zero, gain, dataset.Text(unitName)),
        };
        return new(format, rate ?? AssumedRate)
        {
            RateIsKnown = rate is not null,
            FrameCount = shape.Frames,
            Axes = shape.Axes,
            Details = notes.Apply(details),
        };
    }
}
