using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Compression;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Compresses a frame's pages, each as one strip.</summary>
internal sealed class DeflateEncoder(FrameFormat clip, StackLayout layout) : IFrameEncoder
{
    public const string Codec = "deflate";

    private readonly TiffPixels _pixels = new(clip, layout);
    private readonly ArrayBufferWriter<byte> _strips = new();
    private readonly int[] _lengths = new int[layout.Format.ByteCount / layout.Page.ByteCount];
    private readonly byte[] _differences = new byte[UsesPredictor(layout) ? layout.Page.ByteCount : 0];

    /// <summary>The last frame's strips, end to end.</summary>
    public ReadOnlySpan<byte> Strips => _strips.WrittenSpan;

    public ReadOnlySpan<int> Lengths => _lengths;

    /// <summary>
    /// ImageJ ignores the predictor of a Deflate page, and shows the differences as if they were the pixels. So it is
    /// kept for BigTIFF, which ImageJ does not open by itself.
    /// </summary>
    public static bool UsesPredictor(StackLayout layout) => layout.IsBig && layout.Page.FitsUInt16;

    /// <summary>
    /// ImageJ misreads compressed deep pixels with alpha, so those are a page a plane in a still too.
    /// </summary>
    public static StackLayout LayoutFor(SinkRequest request, bool isStill) =>
        new(request, isStill && !request.Clip.Format.HasAlpha);

    public void Encode(Frame frame)
    {
        ReadOnlySpan<byte> pages = _pixels.Of(frame.Picture);
        int pageBytes = (int)layout.Page.ByteCount;
        _strips.ResetWrittenCount();
        for (int page = 0; page < _lengths.Length; page++)
        {
            int start = _strips.WrittenCount;
            HuffmanZlib.Compress(Predicted(pages.Slice(page * pageBytes, pageBytes)), _strips);
            _lengths[page] = _strips.WrittenCount - start;
        }
    }

    public void Dispose() => _pixels.Dispose();

    private ReadOnlySpan<byte> Predicted(ReadOnlySpan<byte> page)
    {
        if (!UsesPredictor(layout))
        {
            return page;
        }

        if (layout.Page.BytesPerSample == 1)
        {
            SubtractLeftNeighbours<byte>(page);
        }
        else
        {
            SubtractLeftNeighbours<ushort>(page);
        }

        return _differences;
    }

    [MethodImpl(Jit.Hot)]
    private void SubtractLeftNeighbours<T>(ReadOnlySpan<byte> page) where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(page);
        Span<T> differences = MemoryMarshal.Cast<byte, T>(_differences.AsSpan());
        int channels = layout.Page.PlaneCount;
        int i = channels;
        for (; i + Vector<T>.Count <= samples.Length; i += Vector<T>.Count)
        {
            (new Vector<T>(samples[i..]) - new Vector<T>(samples[(i - channels)..])).CopyTo(differences[i..]);
        }

        for (; i < samples.Length; i++)
        {
            differences[i] = samples[i] - samples[i - channels];
        }

        // A row's first pixel has no neighbour.
        for (int row = 0; row < samples.Length; row += layout.Page.Width * channels)
        {
            samples.Slice(row, channels).CopyTo(differences[row..]);
        }
    }
}
