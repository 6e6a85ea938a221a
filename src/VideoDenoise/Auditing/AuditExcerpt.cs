using System.Drawing;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Noise;
using VideoDenoise.Filters.Regions;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Auditing;

/// <summary>The part of a clip that probes are added to, with its scene and its noise as <c>auto</c> finds them.</summary>
internal sealed class AuditExcerpt : IDisposable
{
    public const int MostFrames = 112, Wavelength = 120;

    // The side of the window, where the frame allows it. A filter's time goes by these.
    private const int Side = 192, LeastSide = 16, LeastFrames = 24;

    // The frames at each end that get no probe: filters settle in the first, and echoes show in both.
    private const int Settling = 16, Trailing = 4;

    // Every frame of a vibration is measured whole, so few tell enough. These hold a period of the slowest.
    private const int VibrationFrames = 56;

    private readonly Plan _plan;
    private readonly IReadOnlyList<double> _invalid;
    private readonly FramePool _pool;
    private readonly List<Frame> _frames = [];
    private readonly CancellationToken _cancellation;

    /// <summary>Reads from where <paramref name="source"/> stands, which is frame <paramref name="first"/>.</summary>
    public AuditExcerpt(IFrameSource source, long first, PlanRequest request, CancellationToken cancellation)
    {
        (First, _invalid, _cancellation) = (first, request.Settings.Invalid, cancellation);
        FrameFormat whole = source.Info.Format;
        Window = WindowOf(new Crop(request.Settings.Crop ?? new(0, 0, whole.Width, whole.Height), whole).Region);
        _plan = Plan.Make(request with { Settings = request.Settings with { Crop = Window, Depth = null } }, cancellation).AfterCrop();
        using Crop crop = new(Window, whole);
        _pool = new(crop.OutputFormat);
        try
        {
            Read(source, crop, request.Name);
            Probed = [.. Enumerable.Range(0, Frames - Trailing).Skip(Math.Min(Settling, Frames / 4))];
            (Scene, PlaneStack raw) = (NewStack(), NewStack());
            for (int i = 0; i < Frames; i++)
            {
                raw.Read(i, _frames[i].Picture);
            }

            Noise = Filter(_plan.Bare() with { Filters = new(Catalogue.Default) }, _frames, Scene) is { Sigma: > 0, Channels: [var brightness, ..] }
                ? brightness
                : throw new DenoiseException($"{request.Name} is blank there, so it has no noise to measure probes against. Give another --start or --crop.");
            SceneNoise = new(Scene, raw, Noise, Format);
            int period = request.Settings.Mosaic?.Period.Height ?? (Format.Layout == Layout.Bayer ? 2 : 1);
            Bending = [.. Probed.Where(frame => frame < FramesOf(ProbeKind.Vibration) - Trailing).Select(frame => Bend(frame, period))];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public long First { get; }

    public int Frames => _frames.Count;

    /// <summary>In the source's pixels.</summary>
    public Rectangle Window { get; }

    public FrameFormat Format => _pool.Format;

    /// <summary>The dark and flat clips.</summary>
    public IEnumerable<string> Files => _plan.Calibration.Files;

    /// <summary>The frames that get probes.</summary>
    public int[] Probed { get; }

    public ChannelNoise Noise { get; }

    public SceneNoise SceneNoise { get; }

    /// <summary>For each probed frame of a vibration, what a bend of the scene changes. Its unit is the bend's amplitude in pixels.</summary>
    public Shape[] Bending { get; }

    /// <summary>How many times the probes must be laid out anew for as many instances as a full excerpt holds.</summary>
    public int Trials => Math.Clamp(Side * Side * MostFrames / (Window.Width * Window.Height * Frames), 1, 8);

    private PlaneStack Scene { get; }

    public PlaneStack NewStack() => new(Window.Size, Frames);

    /// <summary>How many frames are filtered for a kind of probe.</summary>
    public int FramesOf(ProbeKind kind) => kind == ProbeKind.Vibration ? Math.Min(Frames, VibrationFrames) : Frames;

    /// <summary>How far the scene's brightness ranges where a probe lies.</summary>
    public float DetailUnder(Appearance probe)
    {
        float[] scene = Scene.Cut(probe.Frame, probe.Shape.Box);
        return scene.Max() - scene.Min();
    }

    /// <summary>Calibrates and filters the first frames as they are.</summary>
    public PlaneStack Filter(FilterChain chain, int count)
    {
        PlaneStack result = NewStack();
        Filter(_plan with { Filters = chain }, _frames[..count], result);
        return result;
    }

    /// <summary>Adds to the raw frames, and yields each chain's result in turn. That takes the place of what was added.</summary>
    public IEnumerable<PlaneStack> FilterWith(PlaneStack added, IEnumerable<FilterChain> chains, int count)
    {
        List<Frame> frames = [.. _frames.Take(count).Select((frame, i) => Add(frame, added, i))];
        try
        {
            foreach (FilterChain chain in chains)
            {
                Filter(_plan with { Filters = chain }, frames, added);
                yield return added;
            }
        }
        finally
        {
            frames.ForEach(_pool.Return);
        }
    }

    public void Dispose() => _pool.Dispose();

    /// <summary>The middle of an area, on the grid of any chroma. A thin area gives a longer window.</summary>
    private static Rectangle WindowOf(Rectangle area)
    {
        int width = Math.Min(area.Width, Side * Side / Math.Min(area.Height, Side) / 8 * 8);
        int height = Math.Min(area.Height, Side * Side / Math.Max(width, 1) / 8 * 8);
        return new(area.X + (area.Width - width) / 16 * 8, area.Y + (area.Height - height) / 16 * 8, width, height);
    }

    private void Read(IFrameSource source, Crop crop, string name)
    {
        if (Math.Min(Window.Width, Window.Height) < LeastSide)
        {
            throw new UsageException($"An audit needs {LeastSide}x{LeastSide} pixels or more, and {name} gives it {Window.Width}x{Window.Height}.");
        }

        using Frame whole = new(source.Info.Format);
        while (Frames < MostFrames && source.Read(whole, _cancellation))
        {
            Frame frame = _pool.Rent();
            crop.Apply(whole.Picture, frame.Picture, []);
            frame.Index = First + Frames;
            _frames.Add(frame);
        }

        if (Frames < LeastFrames)
        {
            throw new DenoiseException(
                $"An audit needs {LeastFrames} frames or more, and {name} has {Frames}{(First > 0 ? $" from frame {First} on" : "")}. {source.Damage}".TrimEnd());
        }
    }

    private MeasuredNoise? Filter(Plan plan, List<Frame> frames, PlaneStack result)
    {
        using StripeWorkers alone = new(1);
        using ChainRunner chain = plan.Build(new(Format, alone) { FirstFrame = First }, _pool);
        int next = 0;
        for (int i = 0; chain.Next(() => next < frames.Count ? _pool.Share(frames[next++]) : null, _cancellation) is { } frame; i++)
        {
            result.Read(i, frame.Picture);
            _pool.Return(frame);
        }

        return chain.DescribeNoise();
    }

    /// <summary>To first order, a move changes a pixel by the scene's slope. Like pixels lie <paramref name="period"/> rows apart.</summary>
    private Shape Bend(int frame, int period)
    {
        double[] wave = [.. Enumerable.Range(0, Window.Width).Select(x => Math.Sin(2 * Math.PI * x / Wavelength) / (2 * period))];
        return new(
            new(0, period, Window.Width, Window.Height - 2 * period),
            (x, y) => wave[x] * (Scene.Row(frame, y + period)[x] - Scene.Row(frame, y - period)[x]), SceneNoise.Deviations, frame);
    }

    /// <summary>Whole numbers are rounded at random, so that a probe of under one count is there on average.</summary>
    private Frame Add(Frame raw, PlaneStack added, int frame)
    {
        Frame sum = _pool.Unshare(_pool.Share(raw));
        (RandomStream random, float[] samples) = (new((ulong)frame), new float[Window.Width]);
        (float saturated, bool isWhole) = ((float)Format.Range.Greatest, Format.SampleType != SampleType.Float);
        for (int y = 0; y < Window.Height; y++)
        {
            Span<float> row = added.Row(frame, y);
            SceneNoise.AddShotNoise(row, frame, y);
            for (int plane = 0; plane < PlaneStack.PlanesOfBrightness(Format) && row.ContainsAnyExcept(0); plane++)
            {
                SampleRows.Read(sum.Picture, plane, y, samples);
                for (int x = 0; x < row.Length; x++)
                {
                    if (row[x] != 0 && samples[x] != saturated && (_invalid.Count == 0 || !_invalid.Contains(samples[x])))
                    {
                        samples[x] += isWhole ? MathF.Floor(row[x] + (float)random.Uniform()) : row[x];
                    }
                }

                SampleRows.Write(samples, sum.Picture, plane, y);
            }
        }

        return sum;
    }
}
