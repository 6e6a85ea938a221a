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
        bool keepsLayout = Holds(_target, source);
        int depth = keepsLayout && source.BitDepth > 8 ? Math.Max(source.BitDepth, _target.Depth) : source.BitDepth;
        Sent = PixelFormat.All
            .Where(format => format.CanBeSent && Holds(format, source))
            .Where(format => format.Depth >= depth && (format.Depth == 8 || source.BitDepth > 8))
            .Where(format => format.HasAlpha == (source.HasAlpha && _target.HasAlpha))
            .MinBy(format => Cost(source, format))!;
        Source = source with { HasAlpha = Sent.HasAlpha, ChromaShiftX = Sent.ShiftX, ChromaShiftY = Sent.ShiftY };

        // Measured values stay as they are. Chroma, alpha and limited range have meaning only at their format's scale.
        bool isKept = codec.IsLossless && keepsLayout && _target.Depth == Sent.Depth;
        Shift = isKept && source is { Layout: not Layout.Yuv, HasAlpha: false, LimitedRange: false }
            ? 0
            : Sent.Depth - source.BitDepth;
        RealDepth = isKept && Sent.Depth > source.BitDepth ? source.BitDepth : null;

        int Fit(int length, int shift) => codec.NeedsEvenSize ? Math.Max(length >> shift, 1) << shift : length;
        bool becomesYuv = _target.Layout == Layout.Yuv && source.Layout != Layout.Yuv;
        int rowShift = _target.ShiftY + (source.Fields == FieldOrder.Progressive ? 0 : 1);
        Stored = _target.Sized(Fit(source.Width, _target.ShiftX), Fit(source.Height, rowShift)) with
        {
            Fields = source.Fields,
            LimitedRange = _target.Layout != Layout.Rgb && !_target.IsJpeg && (becomesYuv || source.LimitedRange),
            Matrix = _target.Layout != Layout.Yuv ? default
                : !becomesYuv ? source.Matrix
                : _target.IsJpeg ? ColourMatrix.Bt470Bg
                : ColourMatrix.Bt709,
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

    /// <summary>Whether HDR frames lose so much depth that their curve's tag would be a false promise.</summary>
    public bool LosesHdr =>
        ColourCodes.IsHdr(_clip.Details.Colour.Transfer) && _clip.Format.BitDepth > 8 && Stored.BitDepth == 8;

    /// <summary>The tags that the stored frames should have. What was untagged and is unchanged stays so.</summary>
    public ColourTags Colour
    {
        get
        {
            ColourTags own = LosesHdr ? _clip.Details.Colour with { Transfer = null } : _clip.Details.Colour;
            string range = Stored.LimitedRange ? "tv" : "pc";
            if ((Stored.Layout, Stored.LimitedRange) != (Source.Layout, Source.LimitedRange))
            {
                return own with { Range = range, Matrix = ColourNames.Of(Stored.Matrix), ChromaLocation = null };
            }

            bool isYuv = Stored.Layout == Layout.Yuv;
            return own with
            {
                Range = own.Range is null && isYuv && Stored.LimitedRange ? null : range,
                Matrix = isYuv ? own.Matrix ?? ColourNames.Of(Stored.Matrix) : null,
            };
        }
    }

    public List<string> Arguments()
    {
        // Older versions of ffmpeg take the tags from options, and newer ones from the frames.
        ColourTags colour = Colour;
        (string Option, string Parameter, string? Value)[] tags =
        [
            ("-color_range", "range", colour.Range),
            ("-colorspace", "colorspace", ColourCodes.Matrix(colour.Matrix)),
            ("-color_primaries", "color_primaries", ColourCodes.Primaries(colour.Primaries)),
            ("-color_trc", "color_trc", ColourCodes.Transfer(colour.Transfer)),
        ];
        List<string> options = [];
        string parameters = "setparams=field_mode=" + Stored.Fields switch
        {
            FieldOrder.TopFirst => "tff",
            FieldOrder.BottomFirst => "bff",
            _ => "prog",
        };
        foreach ((string option, string parameter, string? value) in tags.Where(tag => tag.Value is not null))
        {
            options.AddRange([option, value!]);
            parameters += $":{parameter}={value}";
        }

        if (colour.ChromaLocation is { } location && Stored.ChromaShiftX > 0)
        {
            options.AddRange(["-chroma_sample_location", location]);
        }

        string aspect = _clip.PixelAspect is { } ratio ? $"setsar={ratio}:max={int.MaxValue}" : "setsar=0";
        return ["-vf", string.Join(',', [.. Reshaping(), parameters, aspect]), .. options];
    }

    // Grey can go as three equal planes.
    private static bool Holds(PixelFormat format, FrameFormat source) =>
        format.Layout == source.Layout || (source.Layout == Layout.Grey && format.Layout == Layout.Rgb);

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

    private IEnumerable<string> Reshaping()
    {
        (int width, int height) = (Stored.Width, Stored.Height);
        if ((width, height) != (Source.Width, Source.Height))
        {
            yield return $"crop={Math.Min(width, Source.Width)}:{Math.Min(height, Source.Height)}:0:0:exact=1";
        }

        if (_target != Sent || width > Source.Width || height > Source.Height)
        {
            // Chroma that was only repeated to be sent is picked out again.
            bool wasRepeated =
                Source.ChromaShiftY < _clip.Format.ChromaShiftY && Stored.ChromaShiftX == _clip.Format.ChromaShiftX;
            string flags = (wasRepeated ? "neighbor" : "bicubic") + "+accurate_rnd+full_chroma_int";
            int interlaced = Stored.Fields == FieldOrder.Progressive ? 0 : 1;
            yield return $"scale={width}:{height}:flags={flags}:interl={interlaced}{Conversion()}";
            yield return $"format={_target.Name}";
        }
    }

    private string Conversion()
    {
        static string Matrix(FrameFormat format) => format.Matrix switch
        {
            ColourMatrix.Bt709 or ColourMatrix.Bt2020 or ColourMatrix.Smpte240M or ColourMatrix.Fcc =>
                format.Matrix.ToString().ToLowerInvariant(),
            _ => "bt601",
        };

        if (Source.Layout != Layout.Yuv && Stored.Layout == Layout.Rgb)
        {
            return "";
        }

        // ffmpeg takes all grey for full range. Limited grey keeps its values if nothing is said to change.
        bool hasGrey = Source.Layout != Layout.Rgb && (Source.Layout == Layout.Grey || Stored.Layout == Layout.Grey);
        bool keepsGrey = hasGrey && Source.LimitedRange && Stored.LimitedRange;
        string Range(FrameFormat format) => format.LimitedRange && !keepsGrey ? "tv" : "pc";

        string matrix = Source.Layout == Layout.Rgb ? $":out_color_matrix={Matrix(Stored)}"
            : Stored.Layout == Layout.Rgb ? $":in_color_matrix={Matrix(Source)}"
            : "";
        return $":in_range={Range(Source)}:out_range={Range(Stored)}{matrix}";
    }
}
