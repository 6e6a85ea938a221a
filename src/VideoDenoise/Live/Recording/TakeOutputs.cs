using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Live.Recording;

/// <summary>Chooses each take's files. Only a file that was named and there at the start may be replaced, and only once.</summary>
/// <param name="cleaned">How cleaned frames are written. Its path is empty where the user named none.</param>
/// <param name="raw">The same for raw ones.</param>
/// <param name="keepsRawUnasked">Whether raw frames are kept beside the cleaned ones, where no output is named.</param>
internal sealed class TakeOutputs(SinkRequest cleaned, SinkRequest raw, bool keepsRawUnasked)
{
    private const int LongestName = 80;

    // A take's files are made some time after it is named.
    private readonly HashSet<string> _claimed = new(FileIdentity.Names);
    private readonly string[] _thereAtStart = Array.FindAll([cleaned.Path, raw.Path], Path.Exists);
    private int _takesUnderGivenNames;

    /// <summary>The outputs that the run was started with.</summary>
    public TakeFiles Given { get; } = new(cleaned.Path == "" ? null : cleaned, raw.Path == "" ? null : raw);

    public bool AreGiven => Given.All.Any();

    /// <summary>Whether a take that is recorded as it comes has raw frames.</summary>
    public bool HasRaw => AreGiven ? Given.Raw is not null : keepsRawUnasked;

    /// <summary>The name for the coming takes, in the current folder; empty for the usual ones.</summary>
    public string Name { get; private set; } = "";

    public static bool IsPipe(string path) => path == "-" || FileIdentity.Of(path) is { IsSpecial: true };

    /// <summary>Fails as creating the file would, but leaves nothing and replaces nothing.</summary>
    public static void Rehearse(SinkRequest request) =>
        Clips.Create(request with { Live = false, Warn = _ => { } }).Dispose();

    /// <summary>The name may end in a format's extension.</summary>
    public void Rename(string name)
    {
        name = name.Trim();
        if (name.Length > LongestName || name.StartsWith('.') || name.Any(c => char.IsControl(c) || "/\\:*?\"<>|%".Contains(c)))
        {
            throw new UsageException($"A take's name has at most {LongestName} characters, no dot at its start, "
                + "and none of / \\ : * ? \" < > | %. It is saved in the current folder.");
        }

        if (name != "" && Given.All.Any(file => IsPipe(file.Path)))
        {
            throw new UsageException("The takes go to a pipe, so they have no names.");
        }

        Name = name;
    }

    /// <summary>The files that the next take would have.</summary>
    public TakeFiles Next(bool isTriggered)
    {
        bool hasGivenNames = AreGiven && Name == "";
        if (hasGivenNames && _takesUnderGivenNames == 0 && Given.All.All(file => IsAsAtStart(file.Path)))
        {
            return Given;
        }

        TakeFiles plain = hasGivenNames ? Given : Named(isTriggered);
        return Enumerable.Range(hasGivenNames ? _takesUnderGivenNames + 1 : 1, int.MaxValue / 2)
            .Select(number => new TakeFiles(Numbered(plain.Cleaned, number), Numbered(plain.Raw, number)))
            .First(files => files.All.All(file => IsFree(file.Path) || plain.All.Any(pipe => IsSamePipe(pipe, file))));
    }

    public void Claim(TakeFiles files)
    {
        _takesUnderGivenNames += Name == "" ? 1 : 0;
        _claimed.UnionWith(files.All.Select(file => Path.GetFullPath(file.Path)));
    }

    private bool IsSamePipe(SinkRequest plain, SinkRequest numbered) =>
        Given.All.Contains(plain) && plain.Path == numbered.Path && IsPipe(plain.Path);

    // While the ring waits, another take or another program may use the name.
    private bool IsAsAtStart(string path) => IsFree(path) || _thereAtStart.Contains(path);

    private bool IsFree(string path) => !Path.Exists(path) && !_claimed.Contains(Path.GetFullPath(path));

    private SinkRequest? Numbered(SinkRequest? file, int number) =>
        file is null || (Given.All.Contains(file) && IsPipe(file.Path))
            ? file
            : file with { Path = FreeNames.WithNumber(file.Path, number), Overwrite = false };

    private TakeFiles Named(bool isTriggered)
    {
        bool hasExtension = FormatTable.ByName(Name) is { Create: not null };
        string stem = Name == "" ? FreeNames.Dated("live") : hasExtension ? Path.GetFileNameWithoutExtension(Name) : Name;

        // A .tif needs no FFmpeg and keeps every kind of sample, but not YUV.
        string usual = raw.Clip.Format.Layout != Layout.Yuv && (isTriggered || keepsRawUnasked) ? ".tif" : ".mkv";
        SinkRequest With(SinkRequest file, string suffix, string unasked) => file with
        {
            Path = stem + suffix + (hasExtension ? Path.GetExtension(Name) : file.Path == "" ? unasked : Path.GetExtension(file.Path)),
        };

        bool hasCleaned = AreGiven ? Given.Cleaned is not null : !isTriggered, hasRaw = HasRaw || !hasCleaned;
        bool hasCodec = cleaned.Encoding is not { Codec: null, Crf: null };
        return new(
            hasCleaned ? With(cleaned, "", hasCodec ? ".mkv" : usual) : null,
            hasRaw ? With(raw, hasCleaned ? "-raw" : "", usual) : null);
    }
}
