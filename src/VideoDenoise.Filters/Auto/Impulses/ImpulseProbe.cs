namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// Tells from a sample of its pixels whether a frame has impulses, so that most footage skips their costly removal.
/// </summary>
internal sealed class ImpulseProbe(FrameFormat format)
{
    private const int Run = 8, MostSamples = 8192;

    // Glints make a few lone pixels in any picture, and heavy noise many that merely stand out.
    private const float LoneShare = 0.0005f, FarShare = 0.014f, Memory = 8;

    private readonly int _plane = format.Layout == Layout.Rgb ? 1 : 0, _step = format.Layout == Layout.Bayer ? 2 : 1;
    private readonly Vector256<float>[] _gaps = new Vector256<float>[MostSamples / Run],
        _spans = new Vector256<float>[MostSamples / Run];

    private float _frames, _lone, _far;

    /// <summary>The brightest sample, which stands for white: dark footage uses little of its range.</summary>
    public float Peak { get; private set; }

    /// <summary>About the deviation of noise and fine detail together.</summary>
    public float Roughness { get; private set; }

    public void Forget() => (_frames, _lone, _far) = (0, 0, 0);

    public bool Finds(Picture picture)
    {
        int across = format.Width - 2 * _step - Run + 1, down = format.Height - 2 * _step;
        if (across < 1 || down < 1)
        {
            return false;
        }

        int runs = Math.Min(Math.Clamp(across * down / (32 * Run), 256, MostSamples / Run), (across / Run + 1) * down);
        if (format.BitDepth > 8)
        {
            Sample<ushort>(picture[_plane], runs, across, down);
        }
        else
        {
            Sample<byte>(picture[_plane], runs, across, down);
        }

        // Among light noise an impulse stands alone. Among heavy noise and other impulses it merely lies far out.
        Vector256<float> loneGap = Vector256.Create(MathF.Max(4.5f * Roughness, Peak / 6)),
            farGap = Vector256.Create(MathF.Max(2.5f * Roughness, Peak / 4));
        int lone = 0, far = 0;
        for (int i = 0; i < runs; i++)
        {
            lone += Vector256.CountWhereAllBitsSet(
                Vector256.GreaterThan(_gaps[i], Vector256.MaxNative(loneGap, _spans[i] * 3.5f)));
            far += Vector256.CountWhereAllBitsSet(
                Vector256.GreaterThan(_gaps[i], Vector256.MaxNative(farGap, _spans[i] * 1.8f)));
        }

        _frames = MathF.Min(_frames + 1, Memory);
        _lone += ((float)lone / (runs * Run) - _lone) / _frames;
        _far += ((float)far / (runs * Run) - _far) / _frames;

        // The averages decide close cases, so that the verdict does not flicker. A burst counts at once.
        return _lone > LoneShare + 2 / (_frames * runs * Run) || _far > FarShare
            || lone > 4 * LoneShare * runs * Run + 4;
    }

    [MethodImpl(Jit.Inline)]
    private static unsafe Vector256<float> Load<T>(T* samples) where T : unmanaged =>
        Vector256.ConvertToSingle(Vector256.WidenLower(Samples128.LoadWords(samples).ToVector256Unsafe()).AsInt32());

    [MethodImpl(Jit.Hot)]
    private unsafe void Sample<T>(Plane plane, int runs, int across, int down) where T : unmanaged
    {
        Vector256<float> peak = Vector256<float>.One, roughness = default;
        for (int i = 0; i < runs; i++)
        {
            int step = _step, x = step + (int)((ulong)((uint)i * 2654435761) * (ulong)across >> 32),
                y = step + (int)((long)i * down / runs);
            T* above = plane.Pointer<T>(y - step) + x, row = plane.Pointer<T>(y) + x,
                below = plane.Pointer<T>(y + step) + x;
            Vector256<float> a = Load(above - step), b = Load(above), c = Load(above + step), d = Load(row - step);
            Vector256<float> e = Load(row + step), f = Load(below - step), g = Load(below), h = Load(below + step),
                own = Load(row);

            // Two sorted fours, merged so far that the lower and the upper half of the neighbours are each in order.
            Sorting256.Order(ref a, ref b, ref c, ref d);
            Sorting256.Order(ref e, ref f, ref g, ref h);
            Sorting256.Order(ref a, ref h);
            Sorting256.Order(ref b, ref g);
            Sorting256.Order(ref c, ref f);
            Sorting256.Order(ref d, ref e);
            Sorting256.Order(ref a, ref b, ref c, ref d);
            Sorting256.Order(ref e, ref f, ref g, ref h);

            (_gaps[i], _spans[i]) = (Vector256.Abs(own - (d + e) * 0.5f), g - b);
            (peak, roughness) = (Vector256.MaxNative(peak, own), roughness + f - c);
        }

        Peak = 1;
        Roughness = Vector256.Sum(roughness) / (runs * Run);
        for (int lane = 0; lane < Run; lane++)
        {
            Peak = MathF.Max(Peak, peak[lane]);
        }
    }
}
