using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Video.Writing;

/// <summary>
/// The way of a clip's pixels into an encoder: the format that we send to ffmpeg, and the one that it stores.
/// </summary>
internal sealed class PixelPlan
{
    private readonly ClipInfo _clip;
    private readonly PixelFormat _target;

    public PixelPlan(ClipInfo clip, Codec codec)
    {
        _clip = clip;
        FrameFormat source = clip.Format.Layout == Layout.Bayer
            ? clip.Format with { Layout = Layout.Rgb, Pattern = default }
            : clip.Format;
        _target = codec.Formats.MinBy(format => Cost(source, format))!;

        // ffmpeg would stretch samples to deepen them, so we do that ourselves, in a way that can be undone.
        bool keepsLayout = _target.Layout == source.Layout
            || (source.Layout == Layout.Grey && _target.Layout == Layout.Rgb);
        int depth = keepsLayout && source.BitDepth > 8 ? Math.Max(source.BitDepth, _target.Depth) : source.BitDepth;
        Sent = PixelFormat.All.Where(format => format.CanBeSent)
            .Where(
                format =>
                    format.Depth >= depth && (format.Depth == 8 || source.BitDepth > 8)
                        && format.HasAlpha == (source.HasAlpha && _target.HasAlpha))
            .Where(
                format =>
                    format.Layout == source.Layout || (source.Layout == Layout.Grey && format.Layout == Layout.Rgb))
            .MinBy(format => Cost(source, format))!;
        Source = source with { HasAlpha = Sent.HasAlpha, ChromaShiftX = Sent.ShiftX, ChromaShiftY = Sent.ShiftY };

        // Measured values stay as they are. Chroma, alpha and limited range mean something only at their format's
        // scale.
        bool isKept = codec.IsLossless && keepsLayout && _target.Depth == Sent.Depth;
        Shift = isKept && source is { Layout: not Layout.Yuv, HasAlpha: false, LimitedRange: false }
            ? 0
            : Sent.Depth - source.BitDepth;
        RealDepth = isKept && Sent.Depth > source.BitDepth ? source.BitDepth : null;

        int Fit(int length, int shift) => codec.NeedsEvenSize ? Math.Max(length >> shift, 1) << shift : length;
        bool becomesYuv = _target.Layout == Layout.Yuv && source.Layout != Layout.Yuv;
        Stored = _target.Sized(Fit(source.Width, _target.ShiftX),
            Fit(source.Height, _target.ShiftY + (source.Fields == FieldOrder.Progressive ? 0 : 1))) with
        {
            Fields = source.Fields,
            LimitedRange = _target.Layout != Layout.Rgb && !_target.IsJpeg && (becomesYuv || source.LimitedRange),
            Matrix = _target.Layout != Layout.Yuv
                ? default
                : !becomesYuv ? source.Matrix : _target.IsJpeg ? ColourMatrix.Bt470Bg : ColourMatrix.Bt709,
        };
    }

    /// <summary>What the clip's pictures are recast to before they are sent.</summary>
    public FrameFormat Source { get; }

    public PixelFormat Sent { get; }

    /// <summary>By how many bits samples move up as they are sent.</summary>
    public int Shift { get; }

    public FrameFormat Stored { get; }

    /// <summary>The clip's depth, where it is stored without loss in a deeper format.</summary>
    public int? RealDepth { get; }

    /// <summary>The tags that the stored frames should have. What was untagged and is unchanged stays so.</summary>
    public ColourTags Colour
    {
        get
        {
            ColourTags own = _clip.Details.Colour;
            string range = Stored.LimitedRange ? "tv" : "pc";
            if ((Stored.Layout, Stored.LimitedRange) != (Source.Layout, Source.LimitedRange))
            {
                return own with { Range = range, Matrix = ColourNames.Of(Stored.Matrix), ChromaLocation = null };
            }

            bool isYuv = Stored.Layout == Layout.Yuv;
            return own
                with
            {
                Range = own.Range is null && isYuv && Stored.LimitedRange ? null : range,
                Matrix = isYuv ? own.Matrix ?? ColourNames.Of(Stored.Matrix) : null
            };
        }
    }

    public List<string> Arguments()
    {
        ColourTags colour = Colour;
        string fields =
            Stored.Fields switch { FieldOrder.TopFirst => "tff", FieldOrder.BottomFirst => "bff", _ => "prog" };
        List<string> filters = [];
        if ((Stored.Width, Stored.Height) != (Source.Width, Source.Height))
        {
            filters.Add(
                $"crop={Math.Min(Stored.Width, Source.Width)}:{Math.Min(Stored.Height, Source.Height)}:0:0:exact=1");
        }

        if (_target != Sent || Stored.Width > Source.Width || Stored.Height > Source.Height)
        {
            // Chroma that was only repeated to be sent is picked out again.
            string kernel = Source.ChromaShiftY < _clip.Format.ChromaShiftY
                && Stored.ChromaShiftX == _clip.Format.ChromaShiftX ? "neighbor" : "bicubic";
            filters.Add(
                $"scale={Stored.Width}:{Stored.Height}:flags={kernel}+accurate_rnd+full_chroma_int:interl={(fields == "prog" ? 0 : 1)}{Conversion()}");
            filters.Add($"format={_target.Name}");
        }

        // Older versions of ffmpeg take the tags from options, and newer ones from the frames.
        (string Option, string Parameter, string? Value)[] tags =
            [("-color_range", "range", colour.Range), ("-colorspace", "colorspace", colour.Matrix),
                ("-color_primaries", "color_primaries", colour.Primaries),
                    ("-color_trc", "color_trc", colour.Transfer)];
        tags = [.. tags.Where(tag => tag.Value is not null)];
        filters.Add(
            $"setparams=field_mode={fields}{string.Concat(tags.Select(tag => $":{tag.Parameter}={tag.Value}"))}");
        filters.Add(_clip.PixelAspect is { } aspect ? $"setsar={aspect}:max={int.MaxValue}" : "setsar=0");
        return
        [
            "-vf", string.Join(',', filters),
            .. tags.SelectMany(tag => new[] { tag.Option, OptionValue(tag.Option, tag.Value!) }),
            .. colour.ChromaLocation is { } location && Stored.ChromaShiftX > 0
                ? ["-chroma_sample_location", location]
                : Array.Empty<string>(),
        ];
    }

    // Two transfer curves have another name as an option than anywhere else.
    private static string OptionValue(string option, string name) =>
        (option,
            name) switch
        { ("-color_trc", "bt470m") => "gamma22", ("-color_trc", "bt470bg") => "gamma28", _ => name };

    // Lower is better. Any loss outweighs any waste.
    private static long Cost(FrameFormat source, PixelFormat target)
    {
        int coarser = Math.Max(target.ShiftX - source.ChromaShiftX, 0)
            + Math.Max(target.ShiftY - source.ChromaShiftY, 0);
        int finer = source.ChromaShiftX - target.ShiftX + source.ChromaShiftY - target.ShiftY;
        bool isGrey = source.Layout == Layout.Grey;
        int[] costs =
        [
            !isGrey && target.Layout == Layout.Grey ? 1 : 0,
            source.HasAlpha && !target.HasAlpha ? 1 : 0,
            Math.Max(source.BitDepth - target.Depth, 0),
            target.Layout == source.Layout ? 0 : isGrey && target.Layout == Layout.Rgb ? 1 : 2,
            isGrey ? 0 : coarser,
            Math.Max(finer + 4, 0),
            Math.Max(target.Depth - source.BitDepth, 0),
            target.HasAlpha ? 1 : 0,
            target.Packed is null ? 0 : 1,
        ];
        return costs.Aggregate(0L, (sum, cost) => sum * 16 + cost);
    }

    private string Conversion()
    {
        static string Matrix(FrameFormat format) => format.Matrix switch
        {
            ColourMatrix.Bt709 or ColourMatrix.Bt2020 or ColourMatrix.Smpte240M or ColourMatrix.Fcc =>
                format.Matrix.ToString().ToLowerInvariant(),
            _ => "bt601",
        };
        static string Range(bool isLimited) => isLimited ? "tv" : "pc";

        // ffmpeg takes all grey for full range. Limited grey keeps its values if nothing is said to change.
        bool keepsGrey = Source.Layout != Layout.Rgb && (Source.Layout == Layout.Grey || Stored.Layout == Layout.Grey)
            && Source.LimitedRange && Stored.LimitedRange;
        return Source.Layout != Layout.Yuv && Stored.Layout == Layout.Rgb ? ""
            : $":in_range={Range(Source.LimitedRange && !keepsGrey)}:out_range={Range(Stored.LimitedRange && !keepsGrey)}"
                + (Source.Layout == Layout.Rgb
                    ? $":out_color_matrix={Matrix(Stored)}"
                    : Stored.Layout == Layout.Rgb ? $":in_color_matrix={Matrix(Source)}" : "");
    }
}
