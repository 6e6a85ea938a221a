using System.Drawing;
using System.Numerics;
using VideoDenoise.Formats.Png;

namespace VideoDenoise.Cli.Sheets;

/// <summary>An 8-bit RGB image to draw on, black at first. Whatever is drawn past its edges is left out.</summary>
internal sealed class Canvas(int width, int height)
{
    public const int Planes = 3;

    private readonly byte[] _samples = new byte[Planes * width * height];

    public int Width => width;

    public int Height => height;

    public static Canvas Filled(int width, int height, Color colour)
    {
        Canvas canvas = new(width, height);
        canvas.Fill(new(0, 0, width, height), colour);
        return canvas;
    }

    public Span<byte> Row(int plane, int y) => _samples.AsSpan((plane * height + y) * width, width);

    public void Fill(Rectangle area, Color colour)
    {
        area.Intersect(new(0, 0, width, height));
        for (int plane = 0; plane < Planes; plane++)
        {
            for (int y = area.Top; y < area.Bottom; y++)
            {
                Row(plane, y).Slice(area.X, area.Width).Fill(Channel(colour, plane));
            }
        }
    }

    /// <summary>Puts an image that fits with its top left at a point.</summary>
    public void Paste(Canvas image, int x, int y)
    {
        for (int plane = 0; plane < Planes; plane++)
        {
            for (int row = 0; row < image.Height; row++)
            {
                image.Row(plane, row).CopyTo(Row(plane, y + row)[x..]);
            }
        }
    }

    /// <summary>A new image of a part, each of whose pixels is a square of <paramref name="zoom"/>.</summary>
    public Canvas Zoomed(Rectangle part, int zoom)
    {
        Canvas zoomed = new(part.Width * zoom, part.Height * zoom);
        for (int plane = 0; plane < Planes; plane++)
        {
            for (int y = 0; y < zoomed.Height; y++)
            {
                Span<byte> source = Row(plane, part.Y + y / zoom)[part.X..], target = zoomed.Row(plane, y);
                for (int x = 0; x < target.Length; x++)
                {
                    target[x] = source[x / zoom];
                }
            }
        }

        return zoomed;
    }

    /// <summary>A smooth line with round ends. Whole coordinates are the middles of pixels.</summary>
    public void Line(Vector2 from, Vector2 to, float thickness, Color colour)
    {
        float reach = (thickness + 1) / 2;
        Vector2 along = to - from, margin = new(reach);
        Vector2 least = Vector2.Min(from, to) - margin, most = Vector2.Max(from, to) + margin;
        for (int y = Math.Max((int)least.Y, 0); y <= Math.Min(most.Y, height - 1); y++)
        {
            for (int x = Math.Max((int)least.X, 0); x <= Math.Min(most.X, width - 1); x++)
            {
                Vector2 offset = new Vector2(x, y) - from;
                float share = along == default ? 0 : Math.Clamp(Vector2.Dot(offset, along) / along.LengthSquared(), 0, 1);
                float cover = Math.Clamp(reach - Vector2.Distance(offset, share * along), 0, 1);
                for (int plane = 0; cover > 0 && plane < Planes; plane++)
                {
                    ref byte sample = ref Row(plane, y)[x];
                    sample = (byte)MathF.Round(float.Lerp(sample, Channel(colour, plane), cover));
                }
            }
        }
    }

    public unsafe byte[] ToPng()
    {
        fixed (byte* samples = _samples)
        {
            return PngEncoder.Compact(new(new FrameFormat(width, height, Layout.Rgb), samples));
        }
    }

    private static byte Channel(Color colour, int plane) => plane switch { 0 => colour.R, 1 => colour.G, _ => colour.B };
}
