using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Fits;

/// <summary>Keeps a FITS header true of part of its frames.</summary>
internal static class FitsCrop
{
    /// <summary>The reference pixel moves with the corner. A mosaic's pattern is left for the writer to name.</summary>
    public static ClipInfo Describe(ClipInfo clip, int left, int top)
    {
        if (clip.Details.FitsCards is not { } cards)
        {
            return clip;
        }

        IReadOnlyList<string> Moved(long timestamp) =>
        [
            .. cards(timestamp)
                .Where(card => Cards.KeyOf(card) is not ("BAYERPAT" or "XBAYROFF" or "YBAYROFF" or "ROWORDER"))
                .Select(card => Cards.Less(Cards.Less(card, "CRPIX1", left), "CRPIX2", top)),
        ];
        return clip with { Details = clip.Details with { FitsCards = Moved } };
    }
}
