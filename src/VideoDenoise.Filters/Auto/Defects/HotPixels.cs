using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Defects;

/// <summary>
/// Finds a sensor's hot and dead pixels, and repairs them. A spot counts if it has a defect's shape in the running
/// mean of the frames before, and shows in the frame at hand too.
/// </summary>
internal sealed unsafe class HotPixels
{
    // Defects last, so once the mean has settled each frame visits only one part of the rows.
    private const int SettlingFrames = 8, Parts = 32, Memory = 16;
    private const int LeastFrame = 8;

    // Spots weaker than this share of white are left, being too like detail.
    private const float LeastRise = 0.12f;

    private readonly FrameFormat _format;
    private readonly Surface[] _means;
    private readonly List<Spot>[] _rows;
    private readonly float[] _peaks;
    private readonly StripeWorkers _workers;
    private readonly Picture _copy;
    private Picture _picture;
    private int _frames, _firstRow;
    private float _floor, _share;

    public HotPixels(Workspace space)
    {
        FrameFormat format = _format = space.Format;
        _copy = space.NewPicture();
        _means = [.. Enumerable.Range(0, format.ColourPlanes)
            .Select(plane => space.NewSurface(format.PlaneWidth(plane), format.PlaneHeight(plane)))];
        _rows = [.. Enumerable.Range(0, format.Height).Select(_ => new List<Spot>())];
        _peaks = new float[format.Height];
        _workers = space.Workers;
    }

    public int Count => _rows.SelectMany(row => row).DistinctBy(spot => (spot.X, spot.Y)).Count();

    private int BrightPlanes => _format.Layout == Layout.Rgb ? 3 : 1;

    public void Find(Picture picture, ReadOnlySpan<Picture> ahead)
    {
        if (Math.Min(_format.Width, _format.Height) < LeastFrame)
        {
            return;
        }

        int part = (_frames - SettlingFrames) % Parts,
            visits = Math.Min(_frames, SettlingFrames) + Math.Max(_frames - SettlingFrames, 0) / Parts;
        _firstRow = _frames < SettlingFrames ? 0 : part * _format.Height / Parts;
        int rows = _frames < SettlingFrames ? _format.Height : (part + 1) * _format.Height / Parts - _firstRow;
        if (_frames == 0 && !ahead.IsEmpty)
        {
            Learn(ahead[0], rows, share: 1);
        }

        if (_frames > 0 || !ahead.IsEmpty)
        {
            _picture = picture;
            _floor = LeastRise * MathF.Max(Peak(), 64);
            _workers.Run(rows, 16, this, static (self, part) => self.FindInRows(part.First, part.End));
        }

        Learn(picture, rows, 1f / Math.Min(visits + 1, Memory));
        _frames = _frames < SettlingFrames + Parts * (Memory + 1) ? _frames + 1 : _frames + 1 - Parts;
    }

    /// <summary>
    /// The picture itself if no defect is known, or else a repaired copy that lasts until the next call.
    /// </summary>
    public Picture Repair(Picture picture)
    {
        if (Array.TrueForAll(_rows, row => row.Count == 0))
        {
            return picture;
        }

        _picture = picture;
        _workers.Run(_format.Height, 256, this, static (self, rows) => self.CopyRows(rows.First, rows.End));
        foreach (List<Spot> row in _rows)
        {
            foreach (Spot spot in row)
            {
                spot.Repair(_copy);
            }
        }

        return _copy;
    }

    private void CopyRows(int first, int end)
    {
        for (int plane = 0; plane < _means.Length; plane++)
        {
            for (int y =
                first * _means[plane].Height / _format.Height; y < end * _means[plane].Height / _format.Height; y++)
            {
                _picture.RowBytes(plane, y).CopyTo(_copy.RowBytes(plane, y));
            }
        }
    }

    private float Peak()
    {
        float peak = 0;
        foreach (float row in _peaks)
        {
            peak = float.MaxNative(peak, row);
        }

        return peak;
    }

    private void Learn(Picture picture, int rows, float share)
    {
        _picture = picture;
        _share = share;
        _workers.Run(rows, 16, this, static (self, part) => self.LearnRows(part.First, part.End, part.Scratch));
    }

    [MethodImpl(Jit.Hot)]
    private void LearnRows(int first, int end, Scratch scratch)
    {
        float* samples = scratch.Take<float>(_means[0].Stride);
        for (int plane = 0; plane < _means.Length; plane++)
        {
            Surface mean = _means[plane];
            int from = (_firstRow + first) * mean.Height / _format.Height,
                to = (_firstRow + end) * mean.Height / _format.Height;
            for (int y = from; y < to; y++)
            {
                Samples256.Load(_picture, plane, 0, y, mean.Width, samples);
                new Span<float>(samples + mean.Width, Vector256<float>.Count).Clear();
                Vector256<float> peak = default, share = Vector256.Create(_share);
                float* row = mean[y];
                for (int x = 0; x < mean.Width; x += Vector256<float>.Count)
                {
                    // The bias keeps the mean of a black pixel from becoming a slow denormal number.
                    Vector256<float> value = Vector256.Lerp(
                        Vector256.Load(row + x), Vector256.Load(samples + x) + Vector256.Create(1e-3f), share);
                    value.Store(row + x);
                    peak = Vector256.MaxNative(peak, value);
                }

                for (int lane = 0; lane < Vector256<float>.Count && plane < BrightPlanes; lane++)
                {
                    _peaks[y] = plane == 0 && lane == 0 ? peak[0] : MathF.Max(_peaks[y], peak[lane]);
                }
            }

            mean.Mirror(from, to);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindInRows(int first, int end)
    {
        SpotFinder finder = new(_means, _picture, _floor);
        for (int y = _firstRow + first; y < _firstRow + end; y++)
        {
            _rows[y].Clear();
            for (int plane = 0; plane < _means.Length; plane++)
            {
                Surface mean = _means[plane];
                int shift = plane > 0 ? _format.ChromaShiftY : 0, row = y >> shift;
                for (int x = 0; x < mean.Width && row << shift == y; x += Vector256<float>.Count)
                {
                    for (uint lanes = StandOut(mean[row] + x, mean.Stride, _floor); lanes != 0; lanes &= lanes - 1)
                    {
                        int column = x + (int)uint.TrailingZeroCount(lanes);
                        if (column < mean.Width && finder.Examine(plane, column, row) is { } spot)
                        {
                            _rows[y].Add(spot);
                        }
                    }
                }
            }
        }
    }

    /// <summary>Which pixels lie well outside the range of those two places away.</summary>
    [MethodImpl(Jit.Inline)]
    private static uint StandOut(float* at, nint stride, float floor)
    {
        Vector256<float> left = Vector256.Load(at - 2), right = Vector256.Load(at + 2),
            up = Vector256.Load(at - 2 * stride), down = Vector256.Load(at + 2 * stride);
        Vector256<float> high = Vector256.MaxNative(Vector256.MaxNative(left, right), Vector256.MaxNative(up, down));
        Vector256<float> low = Vector256.MinNative(Vector256.MinNative(left, right), Vector256.MinNative(up, down)),
            own = Vector256.Load(at);
        return Vector256.GreaterThan(Vector256.MaxNative(own - high, low - own),
            Vector256.MaxNative(Vector256.Create(floor), (high - low) * 0.5f)).ExtractMostSignificantBits();
    }
}
