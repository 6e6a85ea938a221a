using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>
/// Gathers frames from a dataset's chunks. Where a chunk spans several time points, they are gathered together, as far
/// as they fit in memory, so that it is not expanded for each.
/// </summary>
internal sealed class DatasetFrames : IDisposable
{
    private const long MostBlockBytes = 1 << 30;
    private const int MemoryShare = 8;

    private readonly Storage _storage;
    private readonly DatasetAxes _axes;
    private readonly StoredType _samples;
    private readonly long[] _strides;
    private readonly long _frameBytes;

    // The axis that a block runs along, or -1.
    private readonly int _along;
    private NativeBuffer? _block;
    private (long[] Start, string? Fault)? _held;

    public DatasetFrames(Storage storage, DatasetAxes axes, ArrayShape shape, FrameFormat format, StoredType samples)
    {
        (_storage, _axes, _samples) = (storage, axes, samples);
        long pixels = (long)format.Width * format.Height;
        _frameBytes = pixels * format.PlaneCount * samples.Bytes;
        if (_frameBytes > Limits.FrameBytes)
        {
            throw new InvalidDataException($"its frames are past the limit of {Limits.FrameBytes >> 20} MiB");
        }

        _along = shape.Time?.Origin is { } time ? axes.Outer[time] : axes.Outer.LastOrDefault(-1);
        long room = Math.Min(Allocation.Current.Memory / MemoryShare, MostBlockBytes) / _frameBytes;
        BlockFrames = _along < 0 ? 1 : (int)Math.Clamp(room, 1, Math.Min(storage.Chunk[_along], storage.Sizes[_along]));
        _strides = [.. Enumerable.Range(0, storage.Sizes.Length).Select(axis =>
            axis == axes.Column ? 1
            : axis == axes.Row ? format.Width
            : axis == axes.Sample ? pixels
            : pixels * format.PlaneCount)];
    }

    public int BlockFrames { get; }

    /// <summary>How many time points there are up to the last that was written, and that the file still holds.</summary>
    public long CountHeld(ArrayShape shape, CancellationToken cancellation)
    {
        (long held, long most) = (0, shape.Frames);
        while (held < most)
        {
            cancellation.ThrowIfCancellationRequested();
            long count = _storage.IsGapless ? (held + most + 1) / 2 : most;
            IEnumerable<bool> chunks = BoxOf(shape.PlaneOf(count - 1, shape.Axes.Layers - 1))
                .Chunks(_storage.Chunk).Select(place => _storage.Holds(place));
            bool isHeld = _storage.IsGapless ? !chunks.Contains(false) : chunks.Contains(true);
            long inSameChunks = shape.Time is null ? 0 : (count - 1) % _storage.Chunk[_along];
            (held, most) = isHeld ? (count, most) : (held, count - 1 - inSameChunks);
        }

        return held;
    }

    /// <summary>Fills a picture with one of the dataset's images, counted in their stored order.</summary>
    public unsafe void Read(long plane, Picture picture)
    {
        Box box = BoxOf(plane);
        if (BlockFrames == 1 && _samples.Bytes == picture.Format.BytesPerSample)
        {
            box.Gather(_storage, _samples.Bytes, _strides, picture.GaplessBytes());
            _samples.Decode(picture.GaplessBytes());
            return;
        }

        int within = Widen(box);
        _block ??= new((BlockFrames + 1) * _frameBytes);
        if (_held?.Start.SequenceEqual(box.Start) != true)
        {
            _held = (box.Start, Gather(box, new(_block.Data, (int)(BlockFrames * _frameBytes))));
        }

        if (_held.Value.Fault is { } fault)
        {
            throw new InvalidDataException(fault);
        }

        // Decoding works in place, and the block may be read again.
        Span<byte> frame = new(_block.Data + BlockFrames * _frameBytes, (int)_frameBytes);
        new Span<byte>(_block.Data + within * _frameBytes, frame.Length).CopyTo(frame);
        _samples.Decode(frame).CopyTo(picture.GaplessBytes());
    }

    public void Dispose() => _block?.Dispose();

    private string? Gather(Box box, Span<byte> block)
    {
        try
        {
            box.Gather(_storage, _samples.Bytes, _strides, block);
            return null;
        }
        catch (InvalidDataException error)
        {
            return error.Message;
        }
    }

    private Box BoxOf(long plane)
    {
        Box box = new(new long[_storage.Sizes.Length], [.. _storage.Sizes]);
        foreach (int axis in Enumerable.Reverse(_axes.Outer))
        {
            (plane, box.Start[axis]) = Math.DivRem(plane, _storage.Sizes[axis]);
            box.Count[axis] = 1;
        }

        return box;
    }

    // Makes a frame's box that of its block, and says which of the block's frames it is.
    private int Widen(Box box)
    {
        if (_along < 0)
        {
            return 0;
        }

        long at = box.Start[_along], chunk = _storage.Chunk[_along], within = at % chunk % BlockFrames;
        long end = Math.Min(at - at % chunk + chunk, _storage.Sizes[_along]);
        box.Start[_along] = at - within;
        box.Count[_along] = Math.Min(BlockFrames, end - box.Start[_along]);
        return (int)within;
    }
}
