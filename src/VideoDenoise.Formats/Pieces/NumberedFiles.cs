using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Pieces;

/// <summary>One file of a recording that was saved in several, as its header describes it.</summary>
internal sealed record Piece(string Path, ClipInfo Info);

/// <summary>The files of one recording, checked against one another. None stays open.</summary>
internal sealed class NumberedFiles
{
    // Rates that are found from stamps differ a little from file to file.
    private const double RateTolerance = 0.01;

    private readonly SourceRequest _request;
    private readonly Func<SourceRequest, IFrameSource> _open;
    private readonly HashSet<string> _warned = [];
    private readonly List<string> _files = [];
    private readonly List<Piece> _pieces = [];

    private NumberedFiles(SourceRequest request, Func<SourceRequest, IFrameSource> open) =>
        (_request, _open) = (request, open);

    public IReadOnlyList<Piece> Pieces => _pieces;

    public IReadOnlyList<string> Files => _files;

    /// <summary>What is wrong with the first file that is cut short or cannot be read.</summary>
    public string? Shortfall { get; private set; }

    public ClipInfo First => _pieces[0].Info;

    /// <summary>Opens files as one clip, in the order given. <paramref name="open"/> opens one alone.</summary>
    public static IFrameSource Open(SourceRequest request, string[] paths, Func<SourceRequest, IFrameSource> open)
    {
        NumberedFiles files = new(request, open);
        List<JoinedStacks.Stack> stacks = [];
        files.Survey(paths, source => stacks.AddRange(source is IndexedSource stack ? [JoinedStacks.Measure(stack)] : []));
        return files._pieces is [var only] && files.Shortfall is null
                ? files.Open(only.Path, request.Start, request.StartByRate)
            : stacks.Count == files._pieces.Count ? new JoinedStacks(request, files, stacks)
            : new JoinedVideos(request, files);
    }

    public IFrameSource Open(string path, long start = 0, bool byRate = false) =>
        _open(_request with { Path = path, Start = start, StartByRate = byRate, Warn = warning => Warn(path, warning) });

    /// <summary>The whole recording, with the first file's description.</summary>
    public ClipInfo Describe(long? frames) => First with
    {
        FrameCount = frames,
        Details = First.Details with
        {
            Kind = $"{First.Details.Kind}, in {_pieces.Count} files",
            Duration = null,
            IsEvenlyPaced = false,
            Part = null,
            Companions = null,
        },
    };

    /// <summary>A span of one file's time, in the first file's steps.</summary>
    public double StepsOf(Piece piece, double span) => piece.Info.RateIsKnown && First.RateIsKnown
        ? span * (piece.Info.TimeBase.Value / First.TimeBase.Value)
        : span * piece.Info.TimeBase.Value * piece.Info.Rate.Value * FrameSteps;

    /// <summary>How long a frame lasts, in those steps.</summary>
    public double FrameSteps => 1 / (First.Rate.Value * First.TimeBase.Value);

    private static string Words(ClipInfo clip) =>
        FormatWords.Describe(clip.Format) + (clip.Axes.Layers > 1 ? $" in {clip.Axes}" : "");

    private void Survey(string[] paths, Action<IFrameSource> measure)
    {
        DenoiseException? failure = null;
        HashSet<string> read = new(FileIdentity.Names);

        // Any file of a microscope's set stands for all of it.
        foreach (string path in paths.Where(path => !read.Contains(Path.GetFullPath(path))))
        {
            _request.Cancellation.ThrowIfCancellationRequested();
            using IFrameSource? source = TryOpen(path, out DenoiseException? error);
            failure ??= error;
            _files.AddRange(source?.Files ?? [path]);
            read.UnionWith((source?.Files ?? []).Select(Path.GetFullPath));
            string? fault = source is null ? $"{error!.Message} Its frames are left out." : source.Shortfall;
            Shortfall ??= fault;
            if (fault is not null && path != paths[^1])
            {
                _request.Warn($"'{_request.Path}' lacks frames in its middle, where '{path}' is damaged or cut short.");
            }

            if (source is not null)
            {
                _pieces.Add(Checked(new(path, source.Info)));
                measure(source);
            }
        }

        if (_pieces.Count == 0)
        {
            throw failure!;
        }
    }

    private IFrameSource? TryOpen(string path, out DenoiseException? failure)
    {
        try
        {
            failure = null;
            return Open(path);
        }
        catch (DenoiseException error) when (error is not UsageException)
        {
            failure = error;
            return null;
        }
    }

    private Piece Checked(Piece piece)
    {
        (string path, ClipInfo clip) = piece;
        (string model, ClipInfo first) = _pieces.FirstOrDefault(piece);
        string? difference =
            Words(clip) != Words(first) ? $"is {Words(clip)}, but '{model}' is {Words(first)}"
            : clip.Format != first.Format ? $"has another range, matrix or field order than '{model}'"
            : clip.Details.ValueScale != first.Details.ValueScale ? $"has another value scale than '{model}'"
            : clip.Details.Orientation != first.Details.Orientation ? $"is turned another way than '{model}'"
            : (clip.TrueRate, first.TrueRate) is ({ Value: var its }, { Value: var usual })
                && Math.Abs(its / usual - 1) > RateTolerance && clip.FrameCount != 1
                ? $"was taken at {its.ToText()} fps, but '{model}' at {usual.ToText()}"
            : null;
        return difference is null ? piece : throw new DenoiseException(
            $"'{path}' {difference}, so they are not one recording. Move it away, or name the files, with -o FOLDER.");
    }

    // What is said of one file is mostly true of all.
    private void Warn(string path, string warning)
    {
        lock (_warned)
        {
            if (_warned.Add(string.Concat(warning.Replace(path, "").Where(character => !char.IsAsciiDigit(character)))))
            {
                _request.Warn(warning);
            }
        }
    }
}
