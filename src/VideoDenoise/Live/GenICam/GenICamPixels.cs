using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Live.GenICam;

/// <summary>One of GenICam's pixel formats, at one size. No sample is changed in unpacking it.</summary>
internal sealed partial class GenICamPixels
{
    private readonly PackedSamples? _packed;
    private readonly Interleaver? _colours;

    private GenICamPixels(FrameFormat format, uint code, PackedSamples? packed, Interleaver? colours) =>
        (Format, Code, _packed, _colours) = (format, code, packed, colours);

    public FrameFormat Format { get; }

    /// <summary>The number that frames in this format carry.</summary>
    public uint Code { get; }

    // Every code says how much room a pixel takes.
    private int PixelBits => (byte)(Code >> 16);

    public static bool Knows(string name) => Names().IsMatch(name);

    /// <summary>
    /// Null for any other format. It goes by the name, since makers gave some formats codes of their own.
    /// </summary>
    public static GenICamPixels? Of(string name, uint code, int width, int height)
    {
        if (Names().Match(name) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        int depth = int.Parse(parts["depth"].Value, CultureInfo.InvariantCulture);
        FrameFormat format = new(width, height, Layout.Grey, depth);
        string kind = parts["kind"].Value;
        format = kind switch
        {
            "Mono" => format,
            "RGB" or "BGR" => format with { Layout = Layout.Rgb },
            "BayerRG" => format with { Layout = Layout.Bayer, Pattern = BayerPattern.Rggb },
            "BayerGR" => format with { Layout = Layout.Bayer, Pattern = BayerPattern.Grbg },
            "BayerGB" => format with { Layout = Layout.Bayer, Pattern = BayerPattern.Gbrg },
            _ => format with { Layout = Layout.Bayer, Pattern = BayerPattern.Bggr },
        };
        PackedSamples? packed = parts["packing"].Value switch
        {
            "p" => new(Packing.Pfnc, depth),
            "Packed" => new(Packing.GigE, depth),
            _ => null,
        };
        Interleaver? colours =
            format.Layout == Layout.Rgb ? new(format, kind == "BGR" ? ChannelOrder.Bgr : ChannelOrder.Rgb) : null;
        GenICamPixels pixels = new(format, code, packed, colours);
        int namedBits = packed?.StoredBits ?? 8 * format.BytesPerSample * format.PlaneCount;
        return pixels.PixelBits == namedBits ? pixels : null;
    }

    /// <summary>
    /// Fills a picture from rows that are each followed by <paramref name="padding"/> bytes. False if they are too few.
    /// </summary>
    public bool Unpack(ReadOnlySpan<byte> buffer, int padding, Picture picture)
    {
        long rowBits = (long)Format.Width * PixelBits;
        int rowBytes = (int)((rowBits + 7) / 8), stride = rowBytes + padding;

        // Without padding, a packed row goes on in the byte in which the last one ended.
        long needed = padding == 0 ? (rowBits * Format.Height + 7) / 8 : (long)stride * Format.Height - padding;
        if (buffer.Length < needed)
        {
            return false;
        }

        if (padding == 0 && _colours is null)
        {
            Fill(buffer, picture.GaplessBytes());
            return true;
        }

        for (int y = 0; y < Format.Height; y++)
        {
            if (_colours is null)
            {
                Fill(buffer[(y * stride)..], picture.RowBytes(0, y));
            }
            else
            {
                _colours.Split(buffer[(y * stride)..], picture, y);
            }
        }

        return true;
    }

    // RGB8Packed is the older name of RGB8.
    [GeneratedRegex("^(?:(?<kind>Mono|Bayer(?:RG|GR|GB|BG))(?:(?<depth>8|14|16)|(?<depth>10|12)(?<packing>p|Packed)?)"
        + "|(?<kind>RGB|BGR)(?<depth>8)(?:Packed)?)$")]
    private static partial Regex Names();

    private void Fill(ReadOnlySpan<byte> stored, Span<byte> samples)
    {
        if (_packed is null)
        {
            stored[..samples.Length].CopyTo(samples);
        }
        else
        {
            _packed.Unpack(stored, MemoryMarshal.Cast<byte, ushort>(samples));
        }
    }
}
