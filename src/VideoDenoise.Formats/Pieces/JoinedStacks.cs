using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Pieces;

/// <summary>Stacks, arrays or camera files, end to end.</summary>
internal sealed class JoinedStacks : IndexedSource
{
    private readonly NumberedFiles _files;
    private readonly List<Stack> _stacks;

    // Each file's first frame in the clip, and that frame's time.
    private readonly long[] _firsts, _times;

    // The latest last: one for each layer that may be read at once.
    private readonly List<(int Number, IndexedSource Source)> _open = [];

    public JoinedStacks(SourceRequest request, NumberedFiles files, List<Stack> stacks) : base(request)
    {
        (_files, _stacks) = (files, stacks);
        (_firsts, _times) = (new long[stacks.Count], new long[stacks.Count]);
        double time = 0;
        foreach ((int number, Piece piece) in files.Pieces.Index())
        {
            // The camera's clock tells of a pause between two files. Without it, each follows the last at once.
            if ((piece.Info.Details.StartTime - files.First.Details.StartTime)?.TotalSeconds / files.First.TimeBase.Value
                is { } stamped && stacks[0].IsStamped && stamped > time - files.FrameSteps / 2)
            {
                time = stamped;
            }

            (_firsts[number], _times[number]) = (Stored, (long)Math.Round(time));
            Stored += stacks[number].Frames;
            long lost = Math.Max(piece.Info.FrameCount - stacks[number].Frames ?? 0, 0);
            time += files.StepsOf(piece, stacks[number].LastTime) + (1 + lost) * files.FrameSteps;
        }

        Info = files.Describe(Stored);
        LayersAtOnce = stacks.Min(stack => stack.LayersAtOnce);
    }

    public override ClipInfo Info { get; }

    public override IReadOnlyList<string> Files => _files.Files;

    public override long Stored { get; }

    public override string? Shortfall => _files.Shortfall;

    public override int LayersAtOnce { get; }

    public static Stack Measure(IndexedSource source) => new(
        source.Stored, source.Stored > 0 ? source.TimeAt(source.Stored - 1)!.Value : 0, source.LayersAtOnce,
        IsStamped: source.Info.TimeBase != source.Info.Rate.Inverse);

    public override void ReadFrame(long index, Picture picture)
    {
        int number = NumberOf(index);
        try
        {
            Open(number).ReadFrame(index - _firsts[number], picture);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"in '{_files.Pieces[number].Path}', {error.Message}", error);
        }
    }

    public override void Dispose() => _open.ForEach(each => each.Source.Dispose());

    protected override long TimeOf(long index)
    {
        int number = NumberOf(index);
        long within = index - _firsts[number];
        long time = _stacks[number].IsStamped ? Open(number).TimeAt(within)!.Value : within;
        return _times[number] + (long)Math.Round(_files.StepsOf(_files.Pieces[number], time));
    }

    private int NumberOf(long index)
    {
        int found = Array.BinarySearch(_firsts, index), number = found < 0 ? ~found - 1 : found;
        while (index >= _firsts[number] + _stacks[number].Frames)
        {
            number++;
        }

        return number;
    }

    private IndexedSource Open(int number)
    {
        int at = _open.FindIndex(each => each.Number == number);
        if (at < 0 && _open.Count >= Math.Min(LayersAtOnce, Info.Axes.Layers))
        {
            _open[0].Source.Dispose();
            _open.RemoveAt(0);
        }

        IndexedSource source = at < 0 ? Reopen(number) : _open[at].Source;
        _open.RemoveAll(each => each.Number == number);
        _open.Add((number, source));
        source.BeginLayer(Layer);
        return source;
    }

    private IndexedSource Reopen(int number)
    {
        string path = _files.Pieces[number].Path;
        IFrameSource source = _files.Open(path);
        if (source is IndexedSource stack && stack.Stored >= _stacks[number].Frames && stack.Info.Format == Info.Format)
        {
            return stack;
        }

        source.Dispose();
        throw new DenoiseException($"'{path}' changed while it was being read. Run again.");
    }

    /// <summary>What a file holds: its whole frames, the last one's time, and whether each has a time of its own.</summary>
    public sealed record Stack(long Frames, long LastTime, int LayersAtOnce, bool IsStamped);
}
