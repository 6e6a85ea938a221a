using System.Buffers;
using OpenCvSharp;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Bmp;
using Sdcb.SimdCodecs.Jpeg;
using Sdcb.SimdCodecs.Png;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Png;

namespace VideoDenoise.Formats.Images;

/// <summary>A decoded image. PNG, JPEG and BMP are decoded in managed code, and other kinds by OpenCV.</summary>
internal abstract class StillPixels : IDisposable
{
    public abstract FrameFormat Format { get; }

    /// <summary>Whether its decoder met faults, and went on.</summary>
    public bool IsPatched { get; private init; }

    public static bool NeedsOpenCv(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".webp" or ".pgm" or ".ppm" or ".pnm";

    public static void RequireOpenCv(string path) => OpenCvLibrary.Require($"Reading '{path}'", "PNG and TIFF need none.");

    public static StillPixels Decode(string path, byte[] bytes) =>
        bytes.AsSpan().StartsWith(PngChunks.Signature) ? Managed.Png(path, bytes)
        : bytes is [0xFF, 0xD8, ..] ? Managed.Jpeg(path, bytes)
        : bytes is [(byte)'B', (byte)'M', ..] ? GreyBmp.Recognises(bytes) ? new GreyBmp(bytes) : Managed.Bmp(path, bytes)
        : bytes is [(byte)'P', >= (byte)'1' and <= (byte)'7', ..] or [(byte)'R', (byte)'I', (byte)'F', (byte)'F', ..]
            ? Native.Of(path, bytes)
        : throw Damaged(null);

    public abstract void CopyTo(Picture picture);

    public abstract void Dispose();

    private static InvalidDataException Damaged(Exception? cause) => new("it is damaged, or no image", cause);

    /// <param name="image">Interleaved, in this machine's byte order.</param>
    /// <param name="planes">How many of its channels say anything.</param>
    private sealed class Managed(IDecodedImage image, int planes) : StillPixels
    {
        private static readonly DecodeOptions Pooled = new() { Pool = ArrayPool<byte>.Shared };

        public override FrameFormat Format { get; } = FormatOf(image.Width, image.Height, planes, image.SampleFormat);

        // The decoder gives any palette an alpha channel, and grey too where one value is marked as transparent.
        public static Managed Png(string path, byte[] bytes)
        {
            const int ColourType = 25, Grey = 0, Palette = 3;
            IDecodedImage image = Decode<PngImageDecoder>(path, bytes, mostPixelsInByte: 8 * 1032);
            return new(image, bytes[ColourType] switch
            {
                Grey => 1,
                Palette when !PngChunks.Has(bytes, "tRNS"u8) => 3,
                _ => image.Channels,
            });
        }

        public static Managed Jpeg(string path, byte[] bytes)
        {
            IDecodedImage image = Decode<JpegImageDecoder>(path, bytes, mostPixelsInByte: 8 * 64 * 16);
            return new(image, image.Channels) { IsPatched = JpegScan.HasFaults(bytes) };
        }

        // A palette of greys is grey, and the fourth byte of a plain pixel is padding.
        public static Managed Bmp(string path, byte[] bytes)
        {
            const int FileHeader = 14, OldestHeader = 12;
            IDecodedImage image = Decode<BmpImageDecoder>(path, bytes, mostPixelsInByte: 1024);
            BmpInfo info = BmpDecoder.ReadInfo(bytes);
            int header = BitConverter.ToInt32(bytes, FileHeader), entry = header == OldestHeader ? 3 : 4;
            bool isGrey = info.PaletteSize > 0 && bytes.Skip(FileHeader + header).Chunk(entry).Take(info.PaletteSize)
                .All(colour => colour is [var blue, var green, var red, ..] && blue == green && green == red);
            return new(image, isGrey ? 1 : info.Compression == BmpCompression.Rgb ? 3 : image.Channels);
        }

        public override unsafe void CopyTo(Picture picture)
        {
            if (image.Channels == 1)
            {
                image.Pixels.CopyTo(picture.GaplessBytes());
                return;
            }

            // Channels that say nothing go to a row that is thrown away.
            FrameFormat all = FormatOf(image.Width, image.Height, image.Channels, image.SampleFormat);
            using PictureBuffer spare = new(all with { Height = 1 });
            Plane unused = new(spare.Picture[0].Pointer<byte>(0), image.Width, image.Height, stride: 0);
            Plane Target(int plane) => plane < planes ? picture[plane] : unused;
            new Interleaver(all, ChannelOrder.Rgb).Split(
                image.Pixels, new(all, Target(0), Target(1), Target(2), Target(3)));
        }

        public override void Dispose() => image.Dispose();

        private static FrameFormat FormatOf(int width, int height, int channels, SampleFormat samples) =>
            new(width, height, channels >= 3 ? Layout.Rgb : Layout.Grey, samples == SampleFormat.UInt8 ? 8 : 16)
            {
                HasAlpha = channels % 2 == 0,
            };

        private static IDecodedImage Decode<T>(string path, byte[] bytes, long mostPixelsInByte) where T : IImageDecoder
        {
            try
            {
                if (T.TryReadInfo(bytes, out ImageInfo info))
                {
                    Limits.Check(path, FormatOf(info.Width, info.Height, info.Channels, info.SampleFormat));
                    if ((long)info.Width * info.Height > mostPixelsInByte * bytes.Length)
                    {
                        throw new InvalidDataException("the file is too short for its size");
                    }
                }

                return T.Decode(bytes, Pooled);
            }
            catch (Exception error) when (error is not DenoiseException)
            {
                throw new InvalidDataException($"it is damaged, or of a rare kind ({error.Message.TrimEnd('.')})", error);
            }
        }
    }

    private sealed class Native(Mat image) : StillPixels
    {
        public override FrameFormat Format { get; } = Mats.FormatOf(image);

        public static Native Of(string path, byte[] bytes)
        {
            RequireOpenCv(path);
            try
            {
                Mat image = QuietDecoder.Decode(bytes, ImreadModes.Unchanged);
                if (!image.Empty())
                {
                    return new(image);
                }

                image.Dispose();
                throw Damaged(null);
            }
            catch (OpenCVException error)
            {
                throw Damaged(error);
            }
        }

        public override void CopyTo(Picture picture) => Mats.Split(image, picture);

        public override void Dispose() => image.Dispose();
    }
}
