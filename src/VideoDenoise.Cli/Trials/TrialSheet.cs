using OpenCvSharp;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Sheets;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Recipes;

namespace VideoDenoise.Cli.Trials;

/// <summary>A sheet of one crop, as it came and as each chain leaves it.</summary>
internal sealed class TrialSheet : IDisposable
{
    private static readonly Size CropSize = new(320, 240);

    private readonly ColourConverter _rgb;
    private readonly Mat _shades = new();
    private readonly Sheet _sheet;
    private readonly Rect _crop;
    private readonly int _gain;

    public TrialSheet(Excerpt excerpt, Point? centre, int chains, int threads)
    {
        FrameFormat format = excerpt.Picture.Format;
        format.RequireUInt16("try", "Convert the clip first.");
        Crops.Check(centre, format.Width, format.Height);
        _rgb = ColourConverter.ToRgb(format);
        Read(excerpt.Picture);
        _crop = Crops.Choose(_shades, CropSize, centre);
        _gain = Shades.Brightening(_shades);
        _sheet = new(
            columns: chains is 4 or 5 ? 3 : 4,
            $"Frame {excerpt.Index}. {Crops.Describe(_crop)}, at 1:1.{Shades.Describe(_gain)} "
                + $"Speeds are of filtering whole {format.Width}x{format.Height} frames "
                + $"on {Words.Count(threads, "thread")}.");
        _sheet.Add(Shades.Show(_shades, _crop, _gain), "input", "");
    }

    /// <summary>Adds a chain's tile, and returns its speed in words.</summary>
    public string Add(Recipe recipe, Excerpt excerpt, StripeWorkers workers)
    {
        string speed = Trial.Run(recipe, excerpt, workers, Read) switch
        {
            null => "unfiltered",
            < 100 and var fps => FormattableString.Invariant($"{fps:0.0} fps"),
            var fps => FormattableString.Invariant($"{fps:0} fps"),
        };
        _sheet.Add(Shades.Show(_shades, _crop, _gain), $"--filter {recipe.Filters.Text}", speed);
        return speed;
    }

    public byte[] ToPng() => _sheet.ToPng();

    public void Dispose()
    {
        _sheet.Dispose();
        _shades.Dispose();
        _rgb.Dispose();
    }

    private void Read(Picture picture) => Shades.Read(_rgb.Convert(picture), picture.Format.MaxValue, _shades);
}
