using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Fits;

/// <summary>An image, a cube, or a run of like images in extensions. Rows stay in their stored order.</summary>
internal sealed class FitsSource : IndexedSource
{
    public const string Kind = "a FITS file";

    private readonly InputFile _file;
    private readonly List<FitsUnit> _units;
    private readonly RawFrames _frames;
    private readonly string? _fault;

    private FitsSource(SourceRequest request, InputFile file) : base(request)
    {
        _file = file;
        List<FitsUnit> all = FitsUnit.All(file, out _fault, request.Cancellation);
        List<FitsUnit> images = all.FindAll(unit => unit.IsImage);
        _units = Choose(request, all, images);
        FitsUnit first = _units[0];
        List<string> cards = first.ReadCards();
        Notes notes = Cards.NotesIn(cards);

        Limits.CheckSize(Name, first.Sizes[0], first.Sizes[1]);
        notes = notes with { Planes = PlanesOf(request, first.Sizes, cards, notes) };
        FrameFormat format = (notes with { Bayer = PatternOf(cards, first.Sizes[1]) })
            .Apply(first.Samples.Format((int)first.Sizes[0], (int)first.Sizes[1]));
        ArrayShape shape = Shape = AxisRule.Settle(request, AxesOf(request, cards, notes), format);
        _frames = new(file, first.DataOffset, format, first.Samples.Stored);
        int whole = _units.Count(unit => file.Holds(unit.DataOffset, _frames.Bytes));
        Stored = _units.Count == 1 ? _frames.Held(shape) : whole / shape.Axes.Layers / shape.Positions;

        Rational? rate = !shape.KeepsInterval ? null
            : notes.Rate ?? (shape.Time?.Origin is { } at ? WorldAxes.RateOf(cards, first.Sizes.Length - at) : null);
        IReadOnlyList<string> kept = Merged(first == all[0] || all[0].IsImage ? [] : all[0].ReadCards(), cards);
        CameraRecord camera = new()
        {
            Model = CameraRecord.Name(kept.Text("INSTRUME")),
            Exposure = (kept.Real("EXPTIME") ?? kept.Real("EXPOSURE")) is > 0 and double time ? time : null,
        };
        Info = new(format, rate ?? AssumedRate)
        {
            RateIsKnown = rate is not null,
            FrameCount = shape.Frames,
            Axes = shape.Axes,
            Details = notes.Apply(new ClipDetails { Camera = camera }) with
            {
                Kind = "FITS",
                SeriesCount = Math.Max(images.Count, shape.Positions),
                Shape = _units.Count == 1 ? shape : null,
                FitsCards = _ => kept,
            },
        };
        if (format is { BitDepth: 16, FitsUInt16: true } && notes.Bits is { } bits)
        {
            format = SampleWords.Verify(format with { BitDepth = bits }, request, picture => ReadFrame(0, picture));
            Info = Info with { Format = format };
        }

        WarnOfWhatIsNotKept(request, others: all.Count(unit => !unit.IsImage && unit.End > unit.DataOffset));
    }

    public static ReadOnlySpan<byte> Signature => "SIMPLE  ="u8;

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override string? Shortfall => base.Shortfall
        ?? (_fault is null ? null : $"'{Name}' is damaged or cut short in an extension: {_fault}.");

    public static FitsSource Open(SourceRequest request) => InputFile.Open(request.Path, Kind, file =>
        file.Read(0, Signature.Length).AsSpan().SequenceEqual(Signature)
            ? new FitsSource(request, file)
            : throw new InvalidDataException("it does not start with a FITS header"));

    public override void ReadFrame(long index, Picture picture)
    {
        long plane = Shape!.PlaneOf(index, Layer);
        FitsUnit unit = _units[_units.Count == 1 ? 0 : (int)plane];
        long offset = _units.Count == 1 ? _frames.OffsetOf(plane) : unit.DataOffset;
        unit.Samples.Read(_file, offset, picture.GaplessBytes());
    }

    public override void Dispose() => _file.Dispose();

    // Images that differ in name, as SCI, ERR and DQ do, are different things and no run of frames.
    private static bool AreAlike(FitsUnit first, FitsUnit other) =>
        other.Sizes.Length == 2 && other.Sizes.SequenceEqual(first.Sizes)
            && (other.Samples.Stored, other.Samples.Type) == (first.Samples.Stored, first.Samples.Type)
            && other.Name.Where(char.IsLetter).SequenceEqual(first.Name.Where(char.IsLetter));

    private static BayerPattern? PatternOf(List<string> cards, long height)
    {
        int pattern = Array.FindIndex(Enum.GetNames<BayerPattern>(),
            name => name.Equals(cards.Text("BAYERPAT"), StringComparison.OrdinalIgnoreCase));
        long across = cards.Whole("XBAYROFF") ?? 0;
        long down = (cards.Whole("YBAYROFF") ?? 0) + (cards.Text("ROWORDER") == "BOTTOM-UP" ? height - 1 : 0);
        return pattern < 0 ? null : (BayerPattern)(pattern ^ (int)(across & 1) ^ (int)(down & 1) << 1);
    }

    // The third axis holds a frame's colours where we wrote them so, or where the header calls it RGB.
    private static int? PlanesOf(SourceRequest request, long[] sizes, List<string> cards, Notes notes) => sizes switch
    {
        [_, _, var planes, ..] when planes == notes.Planes => notes.Planes,
        [_, _, 3, ..] when request.Reading.Axes is null && notes.Axes is null && WorldAxes.IsRgb(cards, 3) => 3,
        _ => null,
    };

    // An extension's values outrank those of the empty unit before it, which speak for the whole file.
    private static List<string> Merged(List<string> primary, List<string> own)
    {
        HashSet<string?> given = [.. own.Select(Cards.Assigned).OfType<string>()];
        return
        [
            .. Cards.Statements(primary).Where(statement => !given.Contains(Cards.Assigned(statement[0])))
                .Concat(Cards.Statements(own))
                .Where(statement => !Cards.IsOfStorage(statement[0]))
                .SelectMany(statement => statement),
        ];
    }

    private Axis[] AxesOf(SourceRequest request, List<string> cards, Notes notes)
    {
        long[] sizes = _units[0].Sizes;
        int[] outer = [.. Enumerable.Range(1, sizes.Length).Skip(notes.Planes is null ? 2 : 3).Reverse()];
        if (request.Reading.Axes is null && sizes is [_, _, > 1]
            && (WorldAxes.NameOf(cards, 1), WorldAxes.NameOf(cards, 2)) is var (first, second)
            && (first == Axis.Time || second == Axis.Time))
        {
            throw AxisRule.TimeWithinImages(request, first == Axis.Time ? "YXT" : "YTX");
        }

        string names = notes.Axes?.Length == outer.Length
            ? notes.Axes
            : string.Concat(outer.Select(axis => WorldAxes.NameOf(cards, axis)));
        return _units.Count > 1
            ? [new(Axis.Time, _units.Count)]
            : [.. outer.Zip(names, (axis, name) => new Axis(name, sizes[axis - 1]))];
    }

    private List<FitsUnit> Choose(SourceRequest request, List<FitsUnit> all, List<FitsUnit> images)
    {
        if (all.Exists(unit => unit.IsCompressed))
        {
            throw new DenoiseException($"'{Name}' is compressed FITS, which is not read. Unpack it with funpack.");
        }

        if (images.Count == 0)
        {
            throw _fault is null
                ? new DenoiseException($"'{Name}' holds no image, only tables or headers. Name a FITS image or cube.")
                : new InvalidDataException(_fault);
        }

        return request.Reading.Series is null && images.TrueForAll(image => AreAlike(images[0], image))
            ? images
            : [images[SeriesChoice.Of(request, images.Count, index => $"{images[index]}")]];
    }

    private void WarnOfWhatIsNotKept(SourceRequest request, int others)
    {
        _units[0].Samples.Stored.TellNarrowing(request);
        if (_units[0].Samples.AreRounded)
        {
            request.Warn($"'{Name}' has scaled integers. They are rounded to 32-bit floats, which keep seven digits.");
        }

        if (_units.Count > 1 && request.Reading.Axes is null)
        {
            request.Warn($"'{Name}' has {_units.Count} like images, which are read as frames under the first one's "
                + "header. If they are not times, as from several sensors, pick one with --series N, or give "
                + "--axes CYX.");
        }

        if (others > 0)
        {
            request.Warn($"'{Name}' also holds tables or spectra, which are left out.");
        }
    }
}
