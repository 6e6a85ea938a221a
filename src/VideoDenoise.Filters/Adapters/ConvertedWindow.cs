namespace VideoDenoise.Filters.Adapters;

/// <summary>
/// A frame and those ahead of it, in another format. Each is converted once, when it is first seen, however long the
/// window is.
/// </summary>
/// <param name="format">What the frames are converted to.</param>
/// <param name="lookahead">The most frames to keep after the present one.</param>
/// <param name="convert">Fills its second picture from its first.</param>
internal sealed class ConvertedWindow(FrameFormat format, int lookahead, Action<Picture, Picture> convert) : IDisposable
{
    // Made on first use, since a live source or a short clip never fills the window.
    private readonly List<PictureBuffer> _buffers = [];
    private readonly Picture[] _pictures = new Picture[1 + lookahead];
    private int _count;

    public Picture Present => _pictures[0];

    public ReadOnlySpan<Picture> Ahead => _pictures.AsSpan(1.._count);

    /// <summary>Moves on by one frame, given what <see cref="IFilter.Apply"/> was.</summary>
    public void Advance(Picture input, ReadOnlySpan<Picture> ahead)
    {
        int kept = Math.Max(_count - 1, 0);
        Picture spent = _pictures[0];
        Array.Copy(_pictures, 1, _pictures, 0, kept);
        _pictures[kept] = spent;

        _count = 1 + Math.Min(ahead.Length, lookahead);
        for (int i = kept; i < _count; i++)
        {
            if (i == _buffers.Count)
            {
                _buffers.Add(new(format));
                _pictures[i] = _buffers[i].Picture;
            }

            convert(i == 0 ? input : ahead[i - 1], _pictures[i]);
        }
    }

    public void Dispose() => _buffers.ForEach(buffer => buffer.Dispose());
}
