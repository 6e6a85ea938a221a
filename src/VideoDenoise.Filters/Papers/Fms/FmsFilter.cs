using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>The selective median with diffusion of Almeida and Boaventura: three passes over each channel.</summary>
internal sealed unsafe class FmsFilter : IFilter
{
    private static readonly Parameter<int> N =
        Parameter.Whole("n", 3, 1, 24, "How many of the nearest clean pixels give the median.");
    private static readonly Parameter<int> Rings =
        Parameter.Whole("rings", 6, 1, RowRing.MaxHalo, "How far to look for them, in pixels.");
    private static readonly Parameter<double> Dt =
        Parameter.Number("dt", 0.025, 0, 1.0 / 32, "The diffusion's time step. Above 1/32 it would diverge.");
    private static readonly Parameter<int> Steps = Parameter.Whole(
        "steps", 30, 0, 1000, "How many steps of diffusion smooth the repaired pixels. 0 is much quicker.");

    private readonly StripeWorkers _workers;
    private readonly int _steps;
    private readonly Tile[] _tiles;
    private readonly PictureBuffer _noisy;
    private readonly NativeBuffer _floats;
    private readonly IFmsKernels _kernels;
    private FmsPass _pass;

    private FmsFilter(FmsSettings settings, FilterContext context)
    {
        int width = context.Format.Width, height = context.Format.Height;
        _kernels = VectorBits.Pick<IFmsKernels>(
            context.VectorBits, () => new Fms128(settings), () => new Fms256(settings), () => new Fms512(settings));
        _workers = context.Workers;
        _steps = settings.Steps;
        _tiles = Tile.Cover(context, maxHeight: FmsPass.MaxTileHeight);
        _noisy = new(new(width, height, Layout.Grey));
        _floats = new(2L * width * height * sizeof(float));
        _pass.Noisy = _noisy.Picture;
        _pass.Source = new(_floats.Data, width, height, width * sizeof(float));
        _pass.Target = new(_floats.Data + _floats.Length / 2, width, height, width * sizeof(float));
    }

    public static FilterDefinition Definition { get; } =
        new("fms", "Rebuilds salt and pepper (black and white specks), even on 90% of the pixels.",
            [N, Rings, Dt, Steps], (given, context) => new FmsFilter(Read(given), context))
        {
            Scalar = (given, input, output) => FmsScalar.Apply(input, output, Read(given)),
        };

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        _pass.Input = input;
        _pass.Output = output;
        for (_pass.Channel = 0; _pass.Channel < input.Format.ColourPlanes; _pass.Channel++)
        {
            _pass.StepsLeft = _steps;
            OnEachTile(static (fms, tile, scratch) => fms._kernels.Detect(fms._pass, tile, scratch));
            OnEachTile(static (fms, tile, scratch) => fms._kernels.Replace(fms._pass, tile, scratch));
            for (; _pass.StepsLeft > 0; _pass.StepsLeft -= FmsPass.MaxSteps)
            {
                (_pass.Source, _pass.Target) = (_pass.Target, _pass.Source);
                OnEachTile(static (fms, tile, scratch) => fms._kernels.Diffuse(fms._pass, tile, scratch));
            }
        }
    }

    public void Dispose()
    {
        _noisy.Dispose();
        _floats.Dispose();
    }

    private void OnEachTile(Action<FmsFilter, Tile, Scratch> kernel) =>
        _workers.Run(_tiles.Length, grain: 1, (fms: this, kernel), static (pass, stripe) =>
        {
            foreach (int tile in stripe)
            {
                pass.kernel(pass.fms, pass.fms._tiles[tile], stripe.Scratch);
            }
        });

    private static FmsSettings Read(Arguments given) =>
        new(given.Get(N), given.Get(Rings), (float)given.Get(Dt), given.Get(Steps));
}

internal sealed record FmsSettings(int N, int Rings, float Dt, int Steps)
{
    /// <summary>The side of the blocks within which the detector compares pixels.</summary>
    public const int Block = 16;

    /// <summary>
    /// How many of a pixel's 24 differences count: from the 15th smallest on, which is the paper's tau of 0.65.
    /// </summary>
    public const int Largest = 10;

    /// <summary>
    /// A score must beat its block's by this factor, so that rounding flags nothing where all are equal.
    /// </summary>
    public const float Margin = 1.00001f;
}
