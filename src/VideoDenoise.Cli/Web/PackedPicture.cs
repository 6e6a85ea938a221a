using System.Buffers.Binary;
using System.Drawing;
using System.Text;
using System.Text.Json.Nodes;
using VideoDenoise.Filters.Colour;

namespace VideoDenoise.Cli.Web;

/// <summary>
/// A copy of a picture for the page, which does the levels, the histogram and the zoom itself. It holds the stored
/// samples at full depth, and for YUV and Bayer also RGB to draw. <c>Page/picture.js</c> reads it.
/// </summary>
internal sealed class PackedPicture
{
    // Each plane starts where a typed array of any sample may.
    private const int Alignment = 4;

    private readonly FrameFormat _format;
    private readonly Rectangle _region;
    private readonly byte[] _stored;
    private readonly byte[]? _rgb;

    public PackedPicture(Picture picture)
    {
        _format = picture.Format;
        _region = new(0, 0, _format.Width, _format.Height);
        _stored = Pack(picture);
        if (_format is { Layout: Layout.Yuv or Layout.Bayer, FitsUInt16: true })
        {
            using var converter = ColourConverter.ToRgb(_format);
            _rgb = Pack(converter.Convert(picture));
        }
    }

    private PackedPicture(FrameFormat format, Rectangle region, byte[] stored) => (_format, _region, _stored) = (format, region, stored);

    public long ByteCount => _stored.Length + (_rgb?.Length ?? 0);

    /// <summary>The length of a JSON header, that header, and the planes. Either picture may be missing.</summary>
    /// <param name="about">Goes to the page as it is, such as the frame's number.</param>
    /// <param name="raw">The frame as it was read.</param>
    /// <param name="cleaned">The same frame after the filters.</param>
    public static Reply ToReply(JsonObject about, PackedPicture? raw, PackedPicture? cleaned)
    {
        JsonObject header = new() { ["about"] = about, ["raw"] = raw?.Describe(), ["cleaned"] = cleaned?.Describe() };
        byte[] text = Encoding.UTF8.GetBytes(header.ToJsonString());
        byte[] start = new byte[sizeof(int) + Aligned(text.Length)];
        BinaryPrimitives.WriteInt32LittleEndian(start, text.Length);
        text.CopyTo(start, sizeof(int));
        byte[]?[] parts = [start, raw?._stored, raw?._rgb, cleaned?._stored, cleaned?._rgb];
        return new("application/octet-stream", [.. parts.OfType<byte[]>()]);
    }

    /// <summary>Only a region of a whole grey picture, which is quicker to send. Any other picture stays whole.</summary>
    public PackedPicture Within(Rectangle? region)
    {
        if (region is not { } part || _format is not { Layout: Layout.Grey, HasAlpha: false })
        {
            return this;
        }

        int size = _format.BytesPerSample, row = part.Width * size;
        byte[] stored = new byte[Aligned(row * part.Height)];
        for (int y = 0; y < part.Height; y++)
        {
            Array.Copy(_stored, ((part.Y + y) * _format.Width + part.X) * size, stored, y * row, row);
        }

        return new(_format, part, stored);
    }

    private static int Aligned(int bytes) => (bytes + Alignment - 1) / Alignment * Alignment;

    private static byte[] Pack(Picture picture)
    {
        FrameFormat format = picture.Format;
        int BytesOf(int plane) => Aligned(format.PlaneWidth(plane) * format.PlaneHeight(plane) * format.BytesPerSample);
        byte[] packed = new byte[Enumerable.Range(0, format.PlaneCount).Sum(BytesOf)];
        for (int plane = 0, start = 0; plane < format.PlaneCount; start += BytesOf(plane++))
        {
            for (int y = 0; y < format.PlaneHeight(plane); y++)
            {
                Span<byte> row = picture.RowBytes(plane, y);
                row.CopyTo(packed.AsSpan(start + y * row.Length));
            }
        }

        return packed;
    }

    private JsonObject Describe() => new()
    {
        ["width"] = _format.Width,
        ["height"] = _format.Height,
        ["region"] = new JsonObject { ["x"] = _region.X, ["y"] = _region.Y, ["width"] = _region.Width, ["height"] = _region.Height },
        ["bits"] = _format.BitDepth,
        ["sample"] = _format.SampleType.ToString().ToLowerInvariant(),
        ["planes"] = _format.Layout switch { Layout.Rgb => "RGB", Layout.Yuv => "YUV", _ => " " } + (_format.HasAlpha ? "A" : ""),
        ["shiftX"] = _format.ChromaShiftX,
        ["shiftY"] = _format.ChromaShiftY,
        ["mosaic"] = _format.Layout == Layout.Bayer ? _format.Pattern.ToString().ToUpperInvariant() : null,
        ["hasRgb"] = _rgb is not null,
    };
}
