using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// Tells from a sample of its pixels whether a frame has impulses, so that most footage skips their costly removal, and
/// so that neither small particles nor skewed noise are taken for them.
/// </summary>
internal sealed class ImpulseProbe(FrameFormat format)
{
    private const int Run = 8, MostRuns = 1024, FirstRuns = 8 * MostRuns;

    private readonly int _planes = format.Layout == Layout.Rgb ? 3 : 1, _step = format.Layout == Layout.Bayer ? 2 : 1;
    private readonly Sampled[] _runs = new Sampled[FirstRuns];
    private Tally _usual;
    private float _frames, _least;

    /// <summary>The brightest sample, which stands for white: dark footage uses little of its range.</summary>
    public float Peak { get; private set; }

    /// <summary>About the deviation of noise and fine detail together.</summary>
    public float Roughness { get; private set; }

    public void Forget() => _frames = 0;

    public bool Finds(in PlaneView frame)
    {
        int across = format.Width - 2 * _step - Run + 1, down = format.Height - 2 * _step;
        if (across < 1 || down < 1)
        {
            return false;
        }

        int runs = _frames == 0 ? FirstRuns : Math.Clamp(across * down / (32 * Run), MostRuns / 4, MostRuns);
        runs = Math.Min(runs, (across / Run + 1) * down);
        Sample(frame, runs, across, down);
        Tally now = Count(frame, runs);
        _frames = MathF.Min(_frames + 1, ProbeRule.Memory);
        _usual = Tally.Lerp(_usual, now, 1 / _frames);

        // The averages decide close cases. A burst counts at once.
        float one = 1f / (runs * Run);
        bool lasting = _usual.Lone > ProbeRule.LoneShare + 2 * one / _frames || _usual.Far > ProbeRule.FarShare;
        bool burst = now.Lone > 4 * (ProbeRule.LoneShare + one + _usual.Lone * (1 - 1 / _frames) / 2);
        return (lasting && _usual.AreImpulses)
            || (burst && now.AreImpulses && now.Bright + now.Dark > ProbeRule.LeastBurst * one);
    }

    [MethodImpl(Jit.Hot)]
    private void Sample(in PlaneView frame, int runs, int across, int down)
    {
        Vector256<float> peak = Vector256<float>.One, least = Vector256.Create(float.MaxValue), roughness = default;
        for (int i = 0, step = _step; i < runs; i++)
        {
            int plane = i % _planes, x = step + Numbers.Scatter(i, across), y = step + (int)((long)i * down / runs);
            Vector256<float> a = frame.Load(plane, x - step, y - step), b = frame.Load(plane, x, y - step);
            Vector256<float> c = frame.Load(plane, x + step, y - step), d = frame.Load(plane, x - step, y);
            Vector256<float> e = frame.Load(plane, x + step, y), f = frame.Load(plane, x - step, y + step);
            Vector256<float> g = frame.Load(plane, x, y + step), h = frame.Load(plane, x + step, y + step);
            Vector256<float> own = frame.Load(plane, x, y);

            // Two sorted fours, merged so far that the lower and the upper half of the neighbours are each in order.
            Sorting256.Order(ref a, ref b, ref c, ref d);
            Sorting256.Order(ref e, ref f, ref g, ref h);
            Sorting256.Order(ref a, ref h);
            Sorting256.Order(ref b, ref g);
            Sorting256.Order(ref c, ref f);
            Sorting256.Order(ref d, ref e);
            Sorting256.Order(ref a, ref b, ref c, ref d);
            Sorting256.Order(ref e, ref f, ref g, ref h);
            _runs[i] = new(x, y, own - (d + e) * 0.5f, g - b);
            peak = Vector256.MaxNative(peak, own);
            least = Vector256.MinNative(least, own);
            roughness += f - c;
        }

        Roughness = Vector256.Sum(roughness) / (runs * Run);
        Peak = 1;
        _least = float.MaxValue;
        for (int lane = 0; lane < Run; lane++)
        {
            Peak = MathF.Max(Peak, peak[lane]);
            _least = MathF.Min(_least, least[lane]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Tally Count(in PlaneView frame, int runs)
    {
        Vector256<float> loneHeight = Vector256.Create(
            MathF.Max(MathF.Max(ProbeRule.LoneRoughness * Roughness, ProbeRule.LoneHeight * Peak),
                ProbeRule.LeastHeight));
        Vector256<float> farHeight = Vector256.Create(
            MathF.Max(MathF.Max(ProbeRule.FarRoughness * Roughness, ProbeRule.FarHeight * Peak),
                ProbeRule.LeastHeight));
        Tally tally = default;
        for (int i = 0; i < runs; i++)
        {
            ref Sampled run = ref _runs[i];
            Vector256<float> height = Vector256.Abs(run.Rise);
            Vector256<float> loneLimit = Vector256.MaxNative(loneHeight, run.Span * ProbeRule.LoneSpan);
            Vector256<float> farLimit = Vector256.MaxNative(farHeight, run.Span * ProbeRule.FarSpan);
            uint lone = Vector256.GreaterThan(height, loneLimit).ExtractMostSignificantBits();
            uint far = Vector256.GreaterThan(height, farLimit).ExtractMostSignificantBits();
            tally.Lone += uint.PopCount(lone);
            tally.Far += uint.PopCount(far);
            for (uint lanes = lone | far; lanes != 0; lanes &= lanes - 1)
            {
                int lane = (int)uint.TrailingZeroCount(lanes);
                Examine(frame, i % _planes, run.X + lane, run.Y, run.Rise[lane],
                    MathF.Min(loneLimit[lane], farLimit[lane]), ref tally);
            }
        }

        return Tally.Lerp(default, tally, 1f / (runs * Run));
    }

    private void Examine(in PlaneView frame, int plane, int x, int y, float rise, float limit, ref Tally tally)
    {
        float ground = frame[plane, x, y] - rise, room = rise > 0 ? Peak - ground : ground;
        tally.Bright += rise > 0 ? 1 : 0;
        tally.Dark += rise < 0 ? 1 : 0;
        tally.Bare += MathF.Min(ground - _least, Peak - ground) < 0.5f ? 1 : 0;
        tally.Reaching += MathF.Abs(rise) > (limit + MathF.Max(room, ProbeRule.LeastRoom * limit)) / 2 ? 1 : 0;
        tally.Spill += Math.Clamp((Cross(frame, plane, x, y, 1) - Cross(frame, plane, x, y, 3)) / rise, -1, 1);
    }

    private static float Cross(in PlaneView frame, int plane, int x, int y, int reach) =>
        (frame[plane, x - reach, y] + frame[plane, x + reach, y] + frame[plane, x, y - reach]
            + frame[plane, x, y + reach]) / 4;

    /// <summary>
    /// Eight pixels: how far each lies from the median of its neighbours, and how far those lie apart.
    /// </summary>
    private readonly record struct Sampled(int X, int Y, Vector256<float> Rise, Vector256<float> Span);

    /// <summary>Sums over the pixels that stand out.</summary>
    private record struct Tally(
        float Lone, float Far, float Bright, float Dark, float Reaching, float Spill, float Bare)
    {
        public readonly bool AreImpulses => Bare < ProbeRule.MostBare * (Bright + Dark) && AreShapedSo;

        private readonly bool AreShapedSo => MathF.Min(Bright, Dark) > ProbeRule.BothWays * (Bright + Dark)
            ? Spill < ProbeRule.MostSpill * (Bright + Dark)
            : Spill < ProbeRule.MostOneWaySpill * (Bright + Dark) && Reaching > ProbeRule.LeastReach * (Bright + Dark);

        public static Tally Lerp(Tally from, Tally to, float share) => new(
            float.Lerp(from.Lone, to.Lone, share), float.Lerp(from.Far, to.Far, share),
            float.Lerp(from.Bright, to.Bright, share), float.Lerp(from.Dark, to.Dark, share),
            float.Lerp(from.Reaching, to.Reaching, share),
            float.Lerp(from.Spill, to.Spill, share), float.Lerp(from.Bare, to.Bare, share));
    }
}
