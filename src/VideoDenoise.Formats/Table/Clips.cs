using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Hdf5;
using VideoDenoise.Formats.Headerless;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.NumPy;
using VideoDenoise.Formats.Pieces;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Formats.Y4m;

namespace VideoDenoise.Formats.Table;

/// <summary>Opens the source or sink that the <see cref="FormatTable"/> has for a name.</summary>
internal static class Clips
{
    public static IFrameSource Open(SourceRequest request)
    {
        if (request.Path.Length == 0)
        {
            throw new UsageException("The input's name is empty. Name a file.");
        }

        request = Hdf5Format.WithDatasetInName(request);
        if (PiecesOf(request.Path, request.Warn) is { } pieces)
        {
            return NumberedFiles.Open(request, pieces, Open);
        }

        IFrameSource source = RawLayoutOf(request) is { } raw ? HeaderlessSource.Open(request, raw)
            : IsBarePipe(request.Path) ? PipeInput.Open(request, OpenStream)
            : VideoFormats.IsUrl(request.Path) ? VideoFormats.Open(request)
            : FileIdentity.Of(request.Path) is { IsSpecial: true } ? FormatOfInput(request).Open(request)
            : UnreadFormats.OfFolder(request.Path) is ({ } unread, var file) ? unread.Open(request with { Path = file })
            : ImageFormats.TryOpenSequence(request) ?? FormatOfInput(request).Open(request);
        source = request.Reading.Axes is { } order ? InOrder(source, order, request) : source;
        string? refusal = source.Info switch
        {
            { Details.SeriesCount: 1 } when request.Reading.Series > 0 && !request.MayLackSeries =>
                "holds one series, which is number 0. Leave out --series.",
            { Details.Dataset: null } when request.Reading.Dataset is not null && !request.MayLackSeries =>
                "is no HDF5 file, and has no datasets. Leave out --dataset.",
            { Axes.Layers: > 1 } when !request.TakesLayers =>
                $"has {source.Info.Axes}, but a single clip is needed here. Split it first, with Fiji.",
            _ => null,
        };
        if (refusal is null)
        {
            return source;
        }

        source.Dispose();
        throw new UsageException($"'{request.Path}' {refusal}");
    }

    public static IFrameSink Create(SinkRequest request)
    {
        string path = request.Path;
        FileFormat? format = FormatOfOutput(path, request.Clip, request.Encoding);
        CheckCodec(request, format);

        if (format?.Create is not { } create)
        {
            throw new UsageException($"The name '{path}' does not say which format to write. "
                + "End it in .mkv, .mp4, .mov, .avi, .y4m, .tif, .fits, .h5, .ser, .npy or .png.");
        }

        if (!format.TakesAnySamples)
        {
            request.Clip.Format.RequireUInt16($"'{path}'", "A .tif, .fits, .h5 or .npy keeps them.");
        }

        bool hasLayers = request.Clip.Axes.Layers > 1;
        if (hasLayers && (!format.TakesLayers || (ImageFormats.IsImage(path) && NamePattern.Parse(path) is not null)))
        {
            throw new UsageException(
                $"'{path}' cannot hold {request.Clip.Axes}. Name one .tif, .ome.tif, .fits, .h5 or .npy file.");
        }

        Losses.TellMetadata(request, format.Keeps(path));
        return hasLayers ? new LayerSpool(request, create) : create(request);
    }

    /// <summary>Whether a name is of one file with room for a <see cref="PartRecord"/>.</summary>
    public static bool CanHoldPart(string path) =>
        FileIdentity.Of(path) is not { IsSpecial: true } && FormatTable.ByName(path) is var format
        && (format == FfmpegFormats.Video || format == Hdf5Format.Entry
            || ((format == ImageFormats.Tiff || format == ImageFormats.Fits) && NamePattern.Parse(path) is null));

    /// <summary>The files that a pattern names, unless they are single images. Null for any other name.</summary>
    public static string[]? PiecesOf(string input, Action<string> warn)
    {
        if (ImageFormats.PatternOf(input) is not { } pattern || ImageFormats.Still.Names(input)
            || VideoFormats.IsUrl(input) || !Directory.Exists(pattern.Folder))
        {
            return null;
        }

        List<string> warnings = [];
        string[] files = ImageList.Find(new(input, warnings.Add), pattern);
        if (ImageFormats.IsImage(input) && files.Select(ImageFormats.IsStack).FirstOrDefault(it => it is not null) != true)
        {
            return null;
        }

        warnings.ForEach(warn);
        return files;
    }

    /// <summary>Whether an output must say how many frames it has before the first of them.</summary>
    public static bool NeedsCount(string path, ClipInfo clip, EncodingSettings encoding) =>
        FileIdentity.IsPipe(path) && FormatOfOutput(path, clip, encoding) == NpyFormat.Entry;

    /// <summary>Whether a name is <c>-</c>, or is taken as that: a pipe without an extension, such as /dev/stdout.</summary>
    public static bool IsBarePipe(string path) => !Path.HasExtension(path) && FileIdentity.IsPipe(path);

    private static IFrameSource OpenStream(SourceRequest request, ByteReader reader) =>
        reader.Peek() == NpyHeader.Signature[0] ? NpyFormat.OpenStream(request, reader) : Y4mSource.Open(request, reader);

    private static FileFormat? FormatOfOutput(string path, ClipInfo clip, EncodingSettings encoding) => !IsBarePipe(path)
        ? FormatTable.ByName(path)
        : encoding.PipeExtension?.TrimStart('.').ToLowerInvariant() switch
        {
            null => clip.Details.Kind == NpyStreamSource.Kind ? NpyFormat.Entry : Y4mFormat.Entry,
            "npy" => NpyFormat.Entry,
            "y4m" => Y4mFormat.Entry,
            _ => throw new UsageException($"A pipe cannot be given {encoding.PipeExtension}. Give --extension y4m or npy."),
        };

    private static RawLayout? RawLayoutOf(SourceRequest request)
    {
        if (request.Reading.Raw is not { } raw)
        {
            return null;
        }

        FileFormat? named = FormatTable.ByName(request.Path);
        if (request.MayLackSeries)
        {
            return named == UnreadFormats.Headerless ? raw : null;
        }

        // A name alone proves nothing: a Photron .mraw that has lost its header file is such frames.
        bool hasHeader = VideoFormats.IsUrl(request.Path) || Directory.Exists(request.Path)
            || named == FfmpegFormats.Video || ImageFormats.IsImage(request.Path)
            || named?.Recognises(FirstBytes(request.Path)) == true;
        return hasHeader
            ? throw new UsageException("--raw is for a file of frames without a header, and "
                + $"'{Passwords.Hide(request.Path)}' is none. Leave it out.")
            : raw;
    }

    // An array's or a stack's reader renames the axes above its images itself.
    private static IFrameSource InOrder(IFrameSource source, AxisOrder order, SourceRequest request)
    {
        if (order.Text is "TYX" or "TYXS" || source is IndexedSource { AppliesAxes: true } or NpyStreamSource or TransposedSource
            || (order.KeepsFrames && source is IndexedSource { Shape: not null }))
        {
            return source;
        }

        try
        {
            return source is IndexedSource images
                ? new TransposedSource(request, order, images)
                : throw new UsageException(
                    $"--axes is for arrays and stacks, but '{Passwords.Hide(request.Path)}' is a video. Leave it out.");
        }
        catch (Exception error)
        {
            source.Dispose();
            if (error is InvalidDataException)
            {
                throw new UsageException($"'{request.Path}' cannot be read as {order}: {error.Message}.");
            }

            throw;
        }
    }

    private static void CheckCodec(SinkRequest request, FileFormat? format)
    {
        bool isOwn = request.Encoding.Crf is null
            && (request.Encoding.Codec is null || request.Encoding.Codec == format?.OwnCodec);
        if (isOwn || format is { TakesCodec: true })
        {
            return;
        }

        throw new UsageException(format?.OwnCodec is { } own
            ? $"'{request.Path}' takes only --codec {own}. Other codecs and --crf are for .mkv, .mp4, .mov and .avi."
            : "--codec and --crf are for .mkv, .mp4, .mov and .avi, and --codec deflate is for .tif. "
                + $"'{request.Path}' is none of them. Leave them out.");
    }

    private static FileFormat FormatOfInput(SourceRequest request)
    {
        FileFormat? named = FormatTable.ByName(request.Path);
        byte[] start = named is { NameDecides: true } ? [] : FirstBytes(request.Path);
        if (named?.Recognises(start) != true && FormatTable.BySignature(start) is { } found)
        {
            if (named is not null)
            {
                request.Warn($"'{request.Path}' is named as {named.Name}, but is {found.Name}, and is taken as that.");
            }

            return found;
        }

        bool isAnimated = named == ImageFormats.Still && StillSource.IsAnimated(request.Path);
        return named is null || isAnimated ? FfmpegFormats.Other : named;
    }

    // None from a pipe, which would lose them. If the file cannot be read, its format's reader says why.
    public static byte[] FirstBytes(string path)
    {
        try
        {
            if (FileIdentity.Of(path) is { IsSpecial: true } || !File.Exists(path))
            {
                return [];
            }

            using var handle = File.OpenHandle(path, share: FileShare.ReadWrite);
            byte[] start = new byte[FileFormat.SignatureBytes];
            return start[..RandomAccess.Read(handle, start, 0)];
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            return [];
        }
    }
}
