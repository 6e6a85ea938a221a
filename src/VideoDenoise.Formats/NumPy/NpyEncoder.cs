using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

internal sealed class NpyEncoder : RawEncoder
{
    public NpyEncoder(SinkRequest request) : base(request, interleaves: true)
    {
        Losses.TellRate(request);
        if (Stored.Layout == Layout.Bayer)
        {
            Losses.Tell(request, $"holds the mosaic, but not its pattern, {$"{Stored.Pattern}".ToUpperInvariant()}.");
        }
    }

    public override byte[] Head(long count)
    {
        long[] outer = Array.ConvertAll(ArrayShape.Of(Request.Clip, count), axis => axis.Size);
        bool hasPixels = Stored.PlaneCount > 1 || Request.Clip.Details.Shape is { EndsInChannel: true };
        long[] shape = hasPixels
            ? [.. outer.DefaultIfEmpty(1), Stored.Height, Stored.Width, Stored.PlaneCount]
            : [.. outer, Stored.Height, Stored.Width];
        return new NpyHeader(StoredType.Of(Stored), shape).ToBytes();
    }

    /// <summary>For an array without a time axis.</summary>
    public byte[] HeadOfTimePoint()
    {
        long[] layers = [Request.Clip.Axes.Slices, Request.Clip.Axes.Channels];
        long[] pixel = Stored.PlaneCount > 1 ? [Stored.PlaneCount] : [];
        long[] shape = [.. layers.Where(size => size > 1), Stored.Height, Stored.Width, .. pixel];
        return new NpyHeader(StoredType.Of(Stored), shape).ToBytes();
    }
}
