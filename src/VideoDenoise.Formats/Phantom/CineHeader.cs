using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Phantom;

/// <summary>
/// The three headers of a cine file: the file's own, a Windows bitmap header, and the camera's setup.
/// </summary>
internal sealed partial class CineHeader
{
    private const ushort FileMark = 'C' | 'I' << 8, SetupMark = 'S' | 'T' << 8;
    private const int Interpolated = 0, Mosaic = 2;
    private const int Unpacked = 0, Packed10 = 256, Packed12 = 1024;

    private readonly InputFile _file;
    private readonly long _setup;
    private readonly int _setupBytes;

    public CineHeader(InputFile file)
    {
        _file = file;
        if (file.Read<ushort>(FileAt.Mark) != FileMark)
        {
            throw new InvalidDataException("it does not start with a cine header");
        }

        int compression = file.Read<ushort>(FileAt.Compression);
        int version = file.Read<ushort>(FileAt.Version);
        FrameCount = file.Read<uint>(FileAt.ImageCount);
        long bitmap = file.Read<uint>(FileAt.Bitmap);
        _setup = file.Read<uint>(FileAt.Setup);
        OffsetTable = file.Read<uint>(FileAt.OffsetTable);
        OffsetBytes = version switch
        {
            0 => sizeof(uint),
            1 => sizeof(long),
            _ => throw Unsupported($"version {version} of the format")
        };
        _setupBytes = file.Read<ushort>(_setup + SetupAt.Mark) == SetupMark
            ? file.Read<ushort>(_setup + SetupAt.Length)
            : throw new InvalidDataException("the camera's setup is missing");

        int width = file.Read<int>(bitmap + BitmapAt.Width);
        int height = file.Read<int>(bitmap + BitmapAt.Height);
        Limits.CheckSize(file.Name, width, height);
        int pixelBits = file.Read<ushort>(bitmap + BitmapAt.BitCount);
        uint packing = file.Read<uint>(bitmap + BitmapAt.Compression);
        int channels = pixelBits switch
        {
            8 or 16 => 1,
            24 or 48 => 3,
            10 or 12 when packing != Unpacked => 1,
            _ => throw Unsupported($"{pixelBits} bits a pixel")
        };
        StoredBits = packing switch
        {
            Unpacked => pixelBits / channels,
            Packed10 => 10,
            Packed12 => 12,
            _ => throw Unsupported($"packing {packing}")
        };

        // Unpacked frames are stored last row first, as Windows bitmaps are. The flips are the user's settings.
        Mirrored = Setup<int>(SetupAt.FlipAcross) != 0;
        bool flipped = Setup<int>(SetupAt.FlipDown) != 0;
        BottomUp = (packing == Unpacked) != flipped;
        Rotation = Setup<int>(SetupAt.Rotation);

        FrameFormat format = new(width, height, channels == 3 ? Layout.Rgb : Layout.Grey, Depth());
        Format = Limits.Check(file.Name, compression switch
        {
            Interpolated => format,
            Mosaic when channels == 1 => WithPattern(format, flipped),
            Mosaic => throw new InvalidDataException("it claims a mosaic of three channels"),
            _ => throw Unsupported("compressed frames"),
        });
    }

    public FrameFormat Format { get; }

    public long FrameCount { get; }

    /// <summary>What one sample takes in the file. At 10 it is companded.</summary>
    public int StoredBits { get; }

    public bool BottomUp { get; }

    public bool Mirrored { get; }

    /// <summary>The degrees anticlockwise by which the camera's software turns the picture.</summary>
    public int Rotation { get; }

    /// <summary>Where the frames' offsets are listed.</summary>
    public long OffsetTable { get; }

    public int OffsetBytes { get; }

    /// <summary>Where the tagged blocks start. They end at <see cref="OffsetTable"/>.</summary>
    public long Blocks => _setup + _setupBytes;

    /// <summary>From the newest of the three fields that have held it.</summary>
    public Rational? Rate
    {
        get
        {
            double exact = Setup<double>(SetupAt.ExactRate);
            uint whole = Setup<uint>(SetupAt.WholeRate);
            return whole == 0 && exact == 0
                ? Rates.Nearest(Setup<ushort>(SetupAt.OldRate))
                : Rates.Nearest(exact > 0 && Math.Abs(exact - whole) < 1 ? exact : whole);
        }
    }

    // The setup has grown with each version of the software. A field that an older file lacks is 0.
    private unsafe T Setup<T>(int offset) where T : unmanaged =>
        offset + sizeof(T) <= _setupBytes ? _file.Read<T>(_setup + offset) : default;

    private int Depth() => StoredBits switch
    {
        10 => Companding.LinearBits,
        16 when Setup<int>(SetupAt.RealBits) is > 8 and < 16 and int real => real,
        _ => StoredBits,
    };

    private FrameFormat WithPattern(FrameFormat format, bool flipped)
    {
        // The high byte is about cameras with several heads.
        uint filter = Setup<uint>(SetupAt.ColourFilter) & 0xFFFFFF;
        if (filter == 0)
        {
            return format;
        }

        BayerPattern pattern = filter switch
        {
            3 => BayerPattern.Gbrg,
            4 => BayerPattern.Rggb,
            5 => BayerPattern.Grbg,
            6 => BayerPattern.Bggr,
            _ => throw Unsupported($"colour filter array {filter}"),
        };

        // A pattern's low bit is red's column and its high bit red's row. Flipping an even length changes them.
        int moved = (Mirrored && format.Width % 2 == 0 ? 1 : 0) | (flipped && format.Height % 2 == 0 ? 2 : 0);
        return format with { Layout = Layout.Bayer, Pattern = (BayerPattern)((int)pattern ^ moved) };
    }

    private DenoiseException Unsupported(string what) => new($"'{_file.Name}' has {what}, which cannot be read. "
        + "Save it again from the camera's software, as Cine Raw or TIFF.");

    // Where the fields lie, in bytes from the start of each header.
    private static class FileAt
    {
        public const int Mark = 0, Compression = 4, Version = 6, ImageCount = 20;
        public const int Bitmap = 24, Setup = 28, OffsetTable = 32;
    }

    private static class BitmapAt
    {
        public const int Width = 4, Height = 8, BitCount = 14, Compression = 16;
    }

    private static class SetupAt
    {
        public const int Mark = 140, Length = 142;
        public const int OldRate = 0, WholeRate = 768, ExactRate = 10400;
        public const int FlipAcross = 756, FlipDown = 760, Rotation = 884;
        public const int ColourFilter = 808, RealBits = 896;
    }
}
