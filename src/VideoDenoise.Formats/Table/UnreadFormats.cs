using System.Text;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Video.Reading;

namespace VideoDenoise.Formats.Table;

/// <summary>
/// Scientific formats that we know but do not read. FFmpeg would open some of them, rescaled or without frames, so each
/// is refused by name, with a way to convert it.
/// </summary>
internal static class UnreadFormats
{
    private const string BioFormats = "Convert it with Bio-Formats: bfconvert INPUT clip.ome.tif";
    private const string MakersProgram = "Export a TIFF stack from the program that made it.";

    public static FileFormat Headerless { get; } =
        new("headerless raw", [".raw", ".bin", ".dat", ".yuv", ".rgb", ".gray", ".y"], OpenHeaderless);

    public static FileFormat[] All { get; } =
    [
        Unread("Nikon ND2", ".nd2", "\u00DA\u00CE\u00BE\n", BioFormats),
        Unread("Zeiss CZI", ".czi", "ZISRAWFILE", BioFormats),
        Unread("a microscope maker's own format", ".lsm .zvi .lif .oib .oif .oir .vsi .dv .ics .cxd .dm3 .dm4 .ims",
            null, BioFormats),
        Unread("MRC", ".mrc .mrcs", null, BioFormats),
        Unread("DICOM", ".dcm", null, BioFormats),
        Unread("NIfTI", ".nii .nii.gz", null, BioFormats),
        Unread("Zarr", ".zarr", null, "Save its frames from Python: numpy.save('clip.npy', zarr.open(INPUT)[...])"),
        Unread("DNG or another camera raw", ".dng .cr2 .cr3 .nef .nrw .arw .pef .srw .3fr .iiq .orf .rw2 .raf", null,
            "Convert each frame to TIFF with: dcraw -D -4 -T INPUT"),
        Unread("a camera maker's own format", ".dcimg .sif .sifx .pcoraw .b16 .im7 .sbx .isxd .ptw .xisf", null,
            MakersProgram),
        Unread("compressed FITS", ".fz .fits.gz .fit.gz .fts.gz", null, "Unpack it with funpack or gunzip."),
        Unread("an archive of NumPy arrays", ".npz", null, "Unzip it, and name the .npy file of the frames."),
        Unread("a Python pickle", ".pkl .pickle", null, "Save the frames with numpy.save."),
        Headerless,
    ];

    /// <summary>For a folder without images, the first of itself and its files that is one of these.</summary>
    public static (FileFormat? Format, string Path) OfFolder(string path)
    {
        try
        {
            string[] files = Directory.Exists(path) ? Directory.GetFiles(path) : [];
            return files.Length == 0 || files.Any(ImageFormats.IsImage) ? default : files
                .Order(StringComparer.Ordinal)
                .Prepend(Path.TrimEndingDirectorySeparator(path))
                .Select(file => (Format: Array.Find(All, format => format.Names(file)), file))
                .FirstOrDefault(found => found.Format is { NameDecides: true });
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    // Many of these start as a TIFF does, though its pages are not their frames.
    private static FileFormat Unread(string name, string extensions, string? signature, string remedy)
    {
        byte[]? bytes = signature is null ? null : Encoding.Latin1.GetBytes(signature);
        return new(name, extensions.Split(' '), request => throw Refusal(request.Path, name, remedy))
        {
            Recognises = start => bytes is not null && start.StartsWith(bytes),
            NameDecides = true,
        };
    }

    // Videos get these endings too.
    private static IFrameSource OpenHeaderless(SourceRequest request) =>
        Clips.FirstBytes(request.Path) is [(byte)'R', (byte)'I', (byte)'F', (byte)'F', ..]
            or [_, _, _, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p', ..]
            or [0x1A, 0x45, 0xDF, 0xA3, ..] or [0, 0, 1, 0xBA, ..]
            ? VideoFormats.Open(request)
            : throw (Path.Exists(request.Path)
                ? new DenoiseException($"'{request.Path}' is headerless. If it holds grey frames, give their size and "
                    + "type, as in --raw 640x480:uint16. FFmpeg converts other kinds, with -f rawvideo.")
                : FileErrors.Reading(request.Path, new FileNotFoundException()));

    private static DenoiseException Refusal(string path, string name, string remedy) => Path.Exists(path)
        ? new($"'{path}' is {name}, which is not read. {remedy}")
        : FileErrors.Reading(path, new FileNotFoundException());
}
