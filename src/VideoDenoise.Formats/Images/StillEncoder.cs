using System.Runtime.CompilerServices;
using OpenCvSharp;
using Sdcb.SimdCodecs.Bmp;
using Sdcb.SimdCodecs.Jpeg;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Png;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Images;

/// <summary>Encodes a clip's frames in the format that a file's name asks for. WebP and PNM take OpenCV.</summary>
internal sealed class StillEncoder : IDisposable
{
    private const int JpegQuality = 95;

    private readonly string _name;
    private readonly string _extension;
    private readonly ColourConverter _converter;
    private readonly PictureBuffer? _narrowed;
    private PngEncoder? _png;
    private byte[]? _pixels;

    public StillEncoder(string name, FrameFormat clip)
    {
        _name = name;
        _extension = Path.GetExtension(name).ToLowerInvariant();
        Stored = Nearest(clip, _extension);
        if ((Stored.Layout == Layout.Grey) != (clip.Layout == Layout.Grey))
        {
            throw new UsageException($"A {_extension} file cannot hold {FormatWords.Layout(clip)} frames. Use .png.");
        }

        if (StillPixels.NeedsOpenCv(name))
        {
            OpenCvLibrary.Require($"Writing '{name}'", "A .png or a .tif needs none.");
        }

        _converter = new(clip, Stored with { BitDepth = clip.BitDepth });
        _narrowed = Stored.BitDepth < clip.BitDepth ? new(Stored) : null;
    }

    /// <summary>What the files hold.</summary>
    public FrameFormat Stored { get; }

    /// <summary>A whole file, which lasts until the next call.</summary>
    public ReadOnlyMemory<byte> Encode(Frame frame)
    {
        Picture picture = _converter.Convert(frame.Picture);
        picture = _narrowed is null ? picture : Narrow(picture, _narrowed.Picture);
        return _extension switch
        {
            ".png" => (_png ??= new(Stored)).Encode(picture),
            ".bmp" => Bmp(picture),
            ".jpg" or ".jpeg" => Jpeg(picture),
            _ => WithOpenCv(picture),
        };
    }

    public void Dispose()
    {
        _converter.Dispose();
        _narrowed?.Dispose();
    }

    private static FrameFormat Nearest(FrameFormat clip, string extension)
    {
        bool isGrey = extension == ".pgm" || (clip.Layout == Layout.Grey && extension != ".ppm");
        return clip with
        {
            Layout = isGrey ? Layout.Grey : Layout.Rgb,
            BitDepth = extension is ".png" or ".pgm" or ".ppm" or ".pnm" ? clip.BitDepth : 8,
            HasAlpha = clip.HasAlpha && extension is ".png" or ".webp",
            ChromaShiftX = 0,
            ChromaShiftY = 0,
        };
    }

    [MethodImpl(Jit.Hot)]
    private static Picture Narrow(Picture deep, Picture target)
    {
        float scale = (float)byte.MaxValue / deep.Format.MaxValue;
        float[] row = new float[target.Format.Width];
        for (int plane = 0; plane < target.Format.PlaneCount; plane++)
        {
            for (int y = 0; y < target.Format.Height; y++)
            {
                SampleRows.Read(deep, plane, y, row);
                foreach (ref float sample in row.AsSpan())
                {
                    sample *= scale;
                }

                SampleRows.Write(row, target, plane, y);
            }
        }

        return target;
    }

    private byte[] Bmp(Picture picture) => Stored.PlaneCount == 1
        ? GreyBmp.Encode(picture)
        : BmpEncoder.Encode(Interleaved(picture), Stored.Width, Stored.Height, Stored.PlaneCount);

    private byte[] Jpeg(Picture picture) => JpegEncoder.Encode(Interleaved(picture), Stored.Width, Stored.Height,
        Stored.PlaneCount, new() { Quality = JpegQuality, Subsampling = JpegSubsampling.Chroma420 });

    private ReadOnlySpan<byte> Interleaved(Picture picture)
    {
        if (Stored.PlaneCount == 1)
        {
            return picture.GaplessBytes(0);
        }

        Picture planes = new(Stored, picture[0], picture[1], picture[2]);
        new Interleaver(Stored, ChannelOrder.Rgb).Merge(planes, _pixels ??= new byte[Stored.ByteCount]);
        return _pixels;
    }

    private byte[] WithOpenCv(Picture picture)
    {
        // It writes no grey with alpha.
        if (Stored is { Layout: Layout.Grey, HasAlpha: true })
        {
            picture = new(picture.Format with { Layout = Layout.Rgb }, picture[0], picture[0], picture[0], picture[1]);
        }

        try
        {
            using Mat image = new();
            Mats.Merge(picture, image);
            return Cv2.ImEncode(_extension, image, out byte[] bytes) ? bytes : throw Refusal(null);
        }
        catch (OpenCVException error)
        {
            throw Refusal(error);
        }
    }

    private DenoiseException Refusal(Exception? cause) =>
        new($"Cannot write '{_name}': the format does not take these frames. Use .png or .tif.", cause);
}
