using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VideoDenoise.Formats.Imaging;

internal enum ChannelOrder { Rgb, Bgr }

/// <summary>
/// Moves rows between a picture's planes and whole pixels, as images and cameras store them. Alpha is last in both.
/// </summary>
internal sealed unsafe class Interleaver
{
    private const int Lanes = 16;
    private const byte Nothing = 0xFF;

    private readonly int _channels;
    private readonly int _sampleBytes;
    private readonly int[] _planeOfChannel;
    private readonly byte[] _padding;

    // One vector from each plane holds the same bytes as that many vectors of pixels. For each pair of a
    // channel and a pixel vector, these say which bytes cross over.
    private readonly byte[] _splitMasks;
    private readonly byte[] _mergeMasks;

    /// <summary>Pixels that are <paramref name="padded"/> end in a channel that no plane holds.</summary>
    public Interleaver(FrameFormat format, ChannelOrder order, bool padded = false)
    {
        _channels = format.PlaneCount + (padded ? 1 : 0);
        _sampleBytes = format.BytesPerSample;
        _padding = new byte[padded ? format.Width * _sampleBytes : 0];
        _planeOfChannel = order == ChannelOrder.Bgr && _channels >= 3 ? [2, 1, 0, 3] : [0, 1, 2, 3];
        _splitMasks = new byte[_channels * _channels * Lanes];
        _splitMasks.AsSpan().Fill(Nothing);
        _mergeMasks = [.. _splitMasks];
        for (int channel = 0; channel < _channels; channel++)
        {
            for (int planeLane = 0; planeLane < Lanes; planeLane++)
            {
                (int vector, int pixelLane) = Math.DivRem(PixelByte(channel, planeLane), Lanes);
                _splitMasks[(channel * _channels + vector) * Lanes + planeLane] = (byte)pixelLane;
                _mergeMasks[(vector * _channels + channel) * Lanes + pixelLane] = (byte)planeLane;
            }
        }
    }

    /// <summary>
    /// Fills row <paramref name="y"/> of every plane from the pixels at the start of <paramref name="pixels"/>.
    /// </summary>
    public void Split(ReadOnlySpan<byte> pixels, Picture picture, int y) => Move(pixels, picture, y, split: true);

    /// <summary>Fills the start of <paramref name="pixels"/> from row <paramref name="y"/> of every plane.</summary>
    public void Merge(Picture picture, int y, Span<byte> pixels) => Move(pixels, picture, y, split: false);

    /// <summary>Fills a picture from rows of pixels that have no gaps between them.</summary>
    public void Split(ReadOnlySpan<byte> pixels, Picture picture) => MoveAll(pixels, picture, split: true);

    /// <summary>The reverse of that.</summary>
    public void Merge(Picture picture, Span<byte> pixels) => MoveAll(pixels, picture, split: false);

    private void MoveAll(ReadOnlySpan<byte> pixels, Picture picture, bool split)
    {
        for (int y = 0; y < picture.Format.Height; y++)
        {
            Move(pixels[(y * picture.Format.Width * _channels * _sampleBytes)..], picture, y, split);
        }
    }

    private int PixelByte(int channel, int planeByte) =>
        (planeByte / _sampleBytes * _channels + channel) * _sampleBytes + planeByte % _sampleBytes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(ReadOnlySpan<byte> pixelRow, Picture picture, int y, bool split)
    {
        int length = picture.RowBytes(0, y).Length;
        ArgumentOutOfRangeException.ThrowIfLessThan(pixelRow.Length, length * _channels);
        fixed (byte* pixels = pixelRow, padding = _padding, masks = split ? _splitMasks : _mergeMasks)
        {
            byte** planes = stackalloc byte*[_channels];
            byte** vectors = stackalloc byte*[_channels];
            for (int i = 0; i < _channels; i++)
            {
                planes[i] = i == picture.Format.PlaneCount ? padding : picture[_planeOfChannel[i]].Pointer<byte>(y);
                vectors[i] = pixels + i * Lanes;
            }

            int whole = length / Lanes;
            if (split)
            {
                Shuffle(vectors, _channels, planes, 1, masks, whole);
            }
            else
            {
                Shuffle(planes, 1, vectors, _channels, masks, whole);
            }

            for (int channel = 0; channel < _channels; channel++)
            {
                for (int x = whole * Lanes; x < length; x++)
                {
                    byte* inPlane = planes[channel] + x, inPixel = pixels + PixelByte(channel, x);
                    *(split ? inPlane : inPixel) = *(split ? inPixel : inPlane);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shuffle(byte** sources, nint sourceStep, byte** targets, nint targetStep, byte* masks, int count)
    {
        for (int target = 0; target < _channels; target++)
        {
            for (int source = 0; source < _channels; source++, masks += Lanes)
            {
                Vector128<byte> mask = Vector128.Load(masks);
                Vector128<byte> kept = source == 0 ? Vector128<byte>.Zero : Vector128<byte>.AllBitsSet;
                byte* from = sources[source], to = targets[target];
                for (int i = 0; i < count; i++, from += sourceStep * Lanes, to += targetStep * Lanes)
                {
                    ((Vector128.Load(to) & kept) | Vector128.Shuffle(Vector128.Load(from), mask)).Store(to);
                }
            }
        }
    }
}
