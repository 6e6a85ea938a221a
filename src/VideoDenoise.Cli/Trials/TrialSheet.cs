using System.Drawing;
using System.Security.Cryptography;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Sheets;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Planning;
using VideoDenoise.Showing;

namespace VideoDenoise.Cli.Trials;

/// <summary>A sheet of one crop, as it came and as each chain leaves it.</summary>
internal sealed class TrialSheet
{
    // A smaller frame is enlarged as far as the second size allows.
    private static readonly Size CropSize = new(320, 240), LargestTile = new(400, 320);

    private readonly Excerpt _excerpt;
    private readonly StripeWorkers _workers;
    private readonly Look _look;
    private readonly Rectangle _crop;
    private readonly int _zoom;
    private readonly List<Tile> _tiles = [];

    public TrialSheet(Excerpt excerpt, Point? centre, ShowSettings show, StripeWorkers workers)
    {
        (_excerpt, _workers) = (excerpt, workers);
        Crops.Check(centre, Format.Width, Format.Height);
        using LightSamples light = new(Format);
        light.Add(excerpt.Picture);
        bool stretches = show.Levels is null && light.ChooseLevels().IsWorthStretching(Format);
        show = stretches ? show with { Levels = new(Given: null) } : show;
        _look = new LookChooser(excerpt.Source.Info, () => light, Terminal.Warn).Choose(show).Look;

        Canvas shades = Shades.Of(excerpt.Picture, Format, _look, workers);
        _crop = Crops.Choose(shades, CropSize, centre);
        _zoom = Math.Max(Math.Min(LargestTile.Width / _crop.Width, LargestTile.Height / _crop.Height), 1);
        _tiles.Add(new(shades.Zoomed(_crop, _zoom), "input", "", []));
    }

    private FrameFormat Format => _excerpt.Picture.Format;

    /// <summary>
    /// Runs a chain, and returns a line on it. If <paramref name="skipsTwin"/>, it gets no tile where its whole frame
    /// equals an earlier chain's.
    /// </summary>
    public string Add(Plan plan, bool skipsTwin)
    {
        Canvas? image = null;
        byte[] hash = [];
        double? rate = Trial.Run(plan, _excerpt, _workers, frame =>
        {
            image = Shades.Of(frame.Picture, Format, _look, _workers).Zoomed(_crop, _zoom);
            hash = SHA256.HashData(frame.Bytes);
        });
        string speed = rate switch
        {
            null => "unfiltered",
            < 100 => FormattableString.Invariant($"{rate:0.0} fps"),
            _ => FormattableString.Invariant($"{rate:0} fps"),
        };
        string title = $"--filter {plan.Filters.Text}", line = $"{speed,12}  {title}";
        int twin = skipsTwin ? _tiles.FindIndex(tile => tile.Hash.SequenceEqual(hash)) : -1;
        if (twin < 0)
        {
            _tiles.Add(new(image!, title, speed, hash));
            return line;
        }

        _tiles[twin].Twins.Add(plan.Filters.Text);
        return line;
    }

    public byte[] ToPng()
    {
        string scale = _zoom == 1 ? "at 1:1" : $"zoomed {_zoom}x";
        string heading = $"Frame {_excerpt.Index}. {Crops.Describe(_crop)}, {scale}."
            + $"{Shades.Describe(_look.Levels, Format)} Speeds are of filtering whole {Format.Width}x{Format.Height} "
            + $"frames on {Words.Count(_workers.Threads, "thread")}.";
        Sheet sheet = new(columns: _tiles.Count is 5 or 6 or 9 ? 3 : 4, heading);
        foreach (Tile tile in _tiles)
        {
            string twins = tile.Twins.Count == 0 ? "" : $". The same as {string.Join(", ", tile.Twins)}";
            sheet.Add(tile.Image, tile.Title, tile.Note + twins);
        }

        return sheet.ToPng();
    }

    private sealed record Tile(Canvas Image, string Title, string Note, byte[] Hash)
    {
        public List<string> Twins { get; } = [];
    }
}
