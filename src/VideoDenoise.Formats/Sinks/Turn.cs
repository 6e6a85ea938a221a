using System.Runtime.CompilerServices;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Sinks;

/// <summary>Any of the eight right-angled orientations, as a transposition or none, and then flips.</summary>
internal readonly unsafe struct Turn
{
    // A transposition works through squares of this side, so that its rows stay in cache.
    private const int Side = 32;

    private readonly bool _flipsRows;
    private readonly bool _flipsColumns;

    public Turn(Orientation orientation)
    {
        Transposes = orientation.Degrees % 180 != 0;
        _flipsRows = (orientation.Degrees is 90 or 180) ^ (orientation.Flipped && !Transposes);
        _flipsColumns = (orientation.Degrees is 180 or 270) ^ (orientation.Flipped && Transposes);
    }

    public bool Transposes { get; }

    /// <summary>The format of the turned frames.</summary>
    public FrameFormat Apply(FrameFormat format)
    {
        format = Transposes ? Transposed(format) : format;

        // Flipping an even number of lines makes the even ones odd.
        bool swapsColumns = _flipsColumns && format.Width % 2 == 0;
        bool swapsRows = _flipsRows && format.Height % 2 == 0;
        var pattern = (BayerPattern)((int)format.Pattern ^ (swapsColumns ? 1 : 0) ^ (swapsRows ? 2 : 0));
        return format with
        {
            Pattern = format.Layout == Layout.Bayer ? pattern : default,
            Fields = format.Fields switch
            {
                FieldOrder.TopFirst when swapsRows => FieldOrder.BottomFirst,
                FieldOrder.BottomFirst when swapsRows => FieldOrder.TopFirst,
                var same => same,
            },
        };
    }

    /// <summary>Fills a picture of the turned format. No sample changes.</summary>
    public void Apply(Picture source, Picture target)
    {
        for (int plane = 0; plane < source.Format.PlaneCount; plane++)
        {
            switch (source.Format.BytesPerSample)
            {
                case sizeof(byte):
                    Apply<byte>(source[plane], target[plane]);
                    break;
                case sizeof(ushort):
                    Apply<ushort>(source[plane], target[plane]);
                    break;
                default:
                    Apply<uint>(source[plane], target[plane]);
                    break;
            }
        }
    }

    private static FrameFormat Transposed(FrameFormat format) => format with
    {
        Width = format.Height,
        Height = format.Width,
        ChromaShiftX = format.ChromaShiftY,
        ChromaShiftY = format.ChromaShiftX,
        Fields = FieldOrder.Progressive,
        Pattern = format.Pattern switch
        {
            BayerPattern.Grbg => BayerPattern.Gbrg,
            BayerPattern.Gbrg => BayerPattern.Grbg,
            var same => same,
        },
    };

    private void Apply<T>(Plane source, Plane target) where T : unmanaged
    {
        if (_flipsRows)
        {
            target = new(target.Pointer<byte>(target.Height - 1), target.Width, target.Height, -target.Stride);
        }

        if (Transposes)
        {
            Transpose<T>(source, target);
        }

        for (int y = 0; y < target.Height; y++)
        {
            if (!Transposes)
            {
                source.Row<T>(y).CopyTo(target.Row<T>(y));
            }

            if (_flipsColumns)
            {
                target.Row<T>(y).Reverse();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose<T>(Plane source, Plane target) where T : unmanaged
    {
        for (int top = 0; top < target.Height; top += Side)
        {
            int bottom = Math.Min(top + Side, target.Height);
            for (int left = 0; left < target.Width; left += Side)
            {
                int right = Math.Min(left + Side, target.Width);
                for (int y = top; y < bottom; y++)
                {
                    T* row = target.Pointer<T>(y);
                    for (int x = left; x < right; x++)
                    {
                        row[x] = source.Pointer<T>(x)[y];
                    }
                }
            }
        }
    }
}
