using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

/// <summary>An array in a file, in either memory order.</summary>
internal sealed class NpySource : IndexedSource
{
    private readonly InputFile _file;
    private readonly Action<long, Picture> _readImage;

    public NpySource(SourceRequest request, InputFile file, NpyHeader header) : base(request)
    {
        _file = file;
        (Info, ArrayShape shape) = NpyArray.Of(request, header);
        Shape = shape;
        RawFrames frames = new(file, header.Length, Info.Format, header.Samples) { Interleaving = ChannelOrder.Rgb };
        Stored = frames.Held(shape);
        _readImage = header.IsFortran ? new FortranImages(file, header, shape, Info.Format).Read : frames.Read;

        // Its block holds a run of one layer's frames.
        LayersAtOnce = header.IsFortran ? 1 : MostLayersAtOnce;
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override int LayersAtOnce { get; }

    public override void ReadFrame(long index, Picture picture) => _readImage(Shape!.PlaneOf(index, Layer), picture);

    public override void Dispose() => _file.Dispose();
}
