using VideoDenoise.Formats.Hdf5;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.NorPix;
using VideoDenoise.Formats.NumPy;
using VideoDenoise.Formats.Phantom;
using VideoDenoise.Formats.Photron;
using VideoDenoise.Formats.Princeton;
using VideoDenoise.Formats.Ser;
using VideoDenoise.Formats.Y4m;

namespace VideoDenoise.Formats.Table;

/// <summary>Every file format. Where two claim a name or a file, the earlier has it.</summary>
internal static class FormatTable
{
    private static readonly FileFormat[] Entries =
    [
        CineFormat.Entry,
        PhotronFormat.Entry,
        SeqSource.Entry,
        SpeSource.Entry,
        SerFormat.Entry,
        NpyFormat.Entry,
        Hdf5Format.Entry,
        Hdf5Format.Dialects,
        Hdf5Format.Matlab,
        Y4mFormat.Entry,
        ImageFormats.Fits,
        ImageFormats.Tiff,
        ImageFormats.MetaMorph,
        ImageFormats.Still,
        FfmpegFormats.Video,
        .. UnreadFormats.All,
    ];

    public static FileFormat? ByName(string path) => Array.Find(Entries, format => format.Names(path));

    public static FileFormat? BySignature(ReadOnlySpan<byte> start)
    {
        foreach (FileFormat format in Entries)
        {
            if (format.Recognises(start))
            {
                return format;
            }
        }

        return null;
    }
}
