namespace VideoDenoise.Filters.Adapters;

/// <summary>Filters an interlaced frame as two clips: that of its even rows, and that of its odd rows.</summary>
internal sealed class FieldAdapter(FilterContext context, FilterFactory create) : IFilter
{
    private readonly Field _top = new(context, 0, create);
    private readonly Field _bottom = new(context, 1, create);

    public int Lookahead => _top.Lookahead;

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        _top.Apply(input, output, ahead);
        _bottom.Apply(input, output, ahead);
    }

    public MeasuredNoise? DescribeNoise() => _top.DescribeNoise();

    public void Dispose()
    {
        _top.Dispose();
        _bottom.Dispose();
    }

    /// <summary>Takes whole frames, and filters one field of them.</summary>
    private sealed class Field : IFilter
    {
        private readonly int _parity;
        private readonly FrameFormat _format;
        private readonly IFilter _filter;
        private readonly Picture[] _ahead;

        // A 4:2:0 frame of 4n + 2 rows leaves its bottom field a chroma row short. That field is filtered through
        // whole copies: of the output, the input, and each coming frame.
        private readonly PictureBuffer[] _copies = [];

        public Field(FilterContext frame, int parity, FilterFactory create)
        {
            _parity = parity;
            _format =
                frame.Format with { Height = (frame.Format.Height + 1 - parity) / 2, Fields = FieldOrder.Progressive };
            _filter = create(frame with { Format = _format });
            _ahead = new Picture[_filter.Lookahead];
            if ((frame.Format.PlaneHeight(1) + 1 - parity) / 2 < _format.PlaneHeight(1))
            {
                _copies = [.. Enumerable.Range(0, 2 + Lookahead).Select(_ => new PictureBuffer(_format))];
            }
        }

        public int Lookahead => _ahead.Length;

        public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
        {
            int coming = Math.Min(ahead.Length, Lookahead);
            for (int i = 0; i < coming; i++)
            {
                _ahead[i] = Read(ahead[i], 2 + i);
            }

            Picture target = _copies.Length == 0 ? View(output) : _copies[0].Picture;
            _filter.Apply(Read(input, 1), target, _ahead.AsSpan(0, coming));
            for (int plane = 0; _copies.Length > 0 && plane < _format.PlaneCount; plane++)
            {
                for (int y = _parity; y < output[plane].Height; y += 2)
                {
                    target.RowBytes(plane, y / 2).CopyTo(output.RowBytes(plane, y));
                }
            }
        }

        public MeasuredNoise? DescribeNoise() => _filter.DescribeNoise();

        public void Dispose()
        {
            _filter.Dispose();
            Array.ForEach(_copies, copy => copy.Dispose());
        }

        private Picture View(Picture frame) => _format.PlaneCount == 1
            ? new(_format, frame[0].Field(_parity))
            : new(_format, frame[0].Field(_parity), frame[1].Field(_parity), frame[2].Field(_parity));

        private Picture Read(Picture frame, int slot)
        {
            if (_copies.Length == 0)
            {
                return View(frame);
            }

            Picture copy = _copies[slot].Picture;
            for (int plane = 0; plane < _format.PlaneCount; plane++)
            {
                for (int y = 0; y < copy[plane].Height; y++)
                {
                    frame.RowBytes(plane, Math.Min(2 * y + _parity, frame[plane].Height - 1))
                        .CopyTo(copy.RowBytes(plane, y));
                }
            }

            return copy;
        }
    }
}
