using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Live.Messages;
using VideoDenoise.Live.Recording;
using VideoDenoise.Planning;

namespace VideoDenoise.Live.Triggering;

internal enum RingState
{
    Off,
    Armed,

    /// <summary>It has fired, and the take is still coming in.</summary>
    Triggered,

    /// <summary>It has no room for another take until an earlier one is written.</summary>
    Writing,
}

/// <summary>
/// Keeps the newest raw frames while it is armed, and on a trigger makes a take of them and of those that follow. It is
/// fed before the filter, so it has every frame. Any thread may call it, and none waits for the disk.
/// </summary>
internal sealed class Ring(Takes takes, ClipInfo clip, FramePool pool, Func<Plan> plan, int threads, Notices notices)
    : IDisposable
{
    // A camera's buffers still hold frames from before it was adjusted.
    private const double SettlingSeconds = 0.5;

    private readonly Lock _lock = new();
    private readonly Queue<Frame> _frames = [];
    private readonly double _slack = Takes.Slack(clip);
    private Arming? _arming;
    private Frame? _newest;
    private (Take Take, long Timestamp)? _firing;
    private double _watchesFrom = double.NegativeInfinity;
    private bool _firesAtFirstFrame, _isClosed, _hasWarnedOfRate;

    public TakeWriter Raw { get; } = new(pool, threads, notices.Tell);

    public TakeWriter Cleaned { get; } = new(pool, threads, notices.Tell);

    public RingSettings? Settings => _arming?.Settings;

    /// <summary>What it needs of the memory, in words.</summary>
    public string? Memory => _arming?.Memory.ToString();

    /// <summary>How many seconds a trigger would now reach back.</summary>
    public double HeldSeconds { get; private set; }

    public RingState State => _arming is not { } arming ? RingState.Off
        : _firing is not null ? RingState.Triggered
        : Unwritten == 0 || (Unfinished < 2 && Unwritten + arming.Memory.TakeFrames <= arming.Memory.MostFrames)
            ? RingState.Armed
        : RingState.Writing;

    private long Unwritten => Math.Max(Raw.Waiting, Cleaned.Waiting);

    private int Unfinished => takes.All.Count(take => take is { IsTriggered: true, IsFinished: false });

    /// <summary>Checks the settings, the memory and the next take's files, and says what it holds.</summary>
    public void Arm(RingSettings settings, int interleave)
    {
        // The pool lends the frames of an earlier ring again.
        RingMemory memory = new(settings, clip, RingMemory.Free() + pool.Allocated * clip.Format.ByteCount);
        memory.Check(notices.Warn);
        ChangeDetector[] detectors = settings.FiresOnChange
            ? [.. Enumerable.Range(0, interleave).Select(_ => new ChangeDetector(clip.Format, settings.Region))]
            : [];
        CheckOutputs();
        lock (_lock)
        {
            EndTake();
            _arming = new(settings, memory, detectors);
        }

        notices.Tell($"Armed for {Durations.ToText(settings.Before)} before a trigger and "
            + $"{Durations.ToText(settings.After)} after. {memory}");
    }

    /// <summary>Has the system hand over the ring's memory now, and not while frames come.</summary>
    public void Reserve()
    {
        Frame[] frames = [.. Enumerable.Range(0, (int)(_arming?.Memory.RingFrames ?? 0)).Select(_ => pool.Rent())];
        foreach (Frame frame in frames)
        {
            frame.Bytes.Clear();
            pool.Return(frame);
        }
    }

    /// <summary>A take that is coming in ends here, and is written.</summary>
    public void Disarm()
    {
        lock (_lock)
        {
            EndTake();
            (_arming, _newest, _firesAtFirstFrame, HeldSeconds) = (null, null, false, 0);
            while (_frames.TryDequeue(out Frame? frame))
            {
                pool.Return(frame);
            }
        }
    }

    /// <summary>Fires at the newest frame.</summary>
    /// <exception cref="UsageException">It is not armed.</exception>
    public void Fire()
    {
        lock (_lock)
        {
            if (State != RingState.Armed || _isClosed)
            {
                throw new UsageException("The trigger was ignored: " + State switch
                {
                    RingState.Triggered => "the last take is still coming in.",
                    RingState.Writing => "the last take is still being written.",
                    _ => "the ring is not armed.",
                });
            }

            _firesAtFirstFrame = _newest is null;
            BeginTake("Triggered");
        }
    }

    /// <summary>The camera is being adjusted, so what changes next is no event, and the noise will be another.</summary>
    public void ExpectChange()
    {
        lock (_lock)
        {
            _watchesFrom = (_newest?.Timestamp ?? 0) * clip.TimeBase.Value + SettlingSeconds + 3 / clip.Rate.Value;
            Array.ForEach(_arming?.Detectors ?? [], detector => detector.Restart());
        }
    }

    /// <summary>Is given every frame as it is captured.</summary>
    public void Offer(Frame frame)
    {
        lock (_lock)
        {
            if (_arming is not { } arming)
            {
                return;
            }

            Keep(frame, arming);
            Extend(frame, arming);
            if (_firesAtFirstFrame)
            {
                _firesAtFirstFrame = false;
                BeginTake("Triggered");
            }
            else if (_firing is null && arming.Detectors is [_, ..] detectors
                && frame.Timestamp * clip.TimeBase.Value >= _watchesFrom
                && detectors[frame.Index % detectors.Length].Test(frame.Picture) is { } place)
            {
                FireOnChange($"at {place.X},{place.Y},{place.Width},{place.Height}");
            }
        }
    }

    /// <summary>No more frames will come.</summary>
    public void Close()
    {
        lock (_lock)
        {
            if (_firing is not null)
            {
                notices.Warn("The frames ended before the post-trigger did, so the last take is shorter.");
            }
            else if (_arming is not null && !takes.All.Any())
            {
                notices.Warn("No trigger came, so nothing was recorded.");
            }

            if (Unfinished > 0)
            {
                notices.Tell("The last take is being written.");
            }

            Disarm();
            _isClosed = true;
            Raw.Close();
            Cleaned.Close();
        }
    }

    public void Dispose()
    {
        Disarm();
        Raw.Dispose();
        Cleaned.Dispose();
    }

    private void CheckOutputs()
    {
        foreach (string path in takes.Outputs.Given.All.Select(file => file.Path))
        {
            if (TakeOutputs.IsPipe(path))
            {
                throw new UsageException($"Each triggered take needs a file of its own, and '{path}' is a pipe or a device.");
            }
        }

        takes.Rehearse(isTriggered: true);
    }

    private double Between(long earlier, Frame later) => (later.Timestamp - earlier) * clip.TimeBase.Value;

    private void Keep(Frame frame, Arming arming)
    {
        _frames.Enqueue(_newest = pool.Share(frame));

        // A take that is coming in holds the same frames as the ring.
        long room = Math.Max(arming.Memory.MostFrames - (_firing is null ? Unwritten : 0), 1);
        while (_frames.Count > room || Between(_frames.Peek().Timestamp, frame) > arming.Settings.Before + _slack)
        {
            pool.Return(_frames.Dequeue());
        }

        HeldSeconds = Between(_frames.Peek().Timestamp, frame);
        if (!_hasWarnedOfRate && _frames.Count > 1.5 * arming.Memory.RingFrames + 8)
        {
            _hasWarnedOfRate = true;
            notices.Warn($"Frames come faster than {clip.Rate.Value.ToText()} a second, so the ring takes more memory "
                + $"than was stated, up to {arming.Memory.Size(arming.Memory.MostFrames)}.");
        }
    }

    private void Extend(Frame frame, Arming arming)
    {
        if (_firing is not var (take, trigger))
        {
            return;
        }

        double left = arming.Settings.After - Between(trigger, frame);
        if (left >= -_slack)
        {
            Add(take, frame);
        }

        if (left <= _slack)
        {
            EndTake();
        }
        else if (Unwritten >= arming.Memory.MostFrames)
        {
            notices.Warn($"Take {take.Number} ends {Durations.ToText(left)} early, because the memory is full. "
                + "Use a faster disk or filter, or a shorter post-trigger.");
            EndTake();
        }
    }

    private void FireOnChange(string place)
    {
        if (State == RingState.Armed)
        {
            BeginTake($"Triggered by a change {place}");
        }
        else
        {
            notices.Warn($"A change {place} was not recorded: the last take is still being written.");
        }
    }

    private void BeginTake(string cause)
    {
        if (_newest is not { } trigger)
        {
            return;
        }

        RingSettings settings = _arming!.Settings;
        Take take = takes.Start(isTriggered: true);
        TriggerMark mark = new(_frames.Count - 1, HeldSeconds * clip.Rate.Value / (clip.TrueRate ?? clip.Rate).Value);
        if (take.Files.Raw is { } raw)
        {
            Raw.Begin(take, raw, mark, plan: null);
        }

        if (take.Files.Cleaned is { } cleaned)
        {
            Cleaned.Begin(take, cleaned, mark, plan());
        }

        foreach (Frame frame in _frames)
        {
            Add(take, frame);
        }

        _firing = (take, trigger.Timestamp);
        bool isShort = HeldSeconds < settings.Before - 2 / clip.Rate.Value;
        notices.Tell($"{cause}: take {take.Number}."
            + (isShort ? $" It has only {Durations.ToText(HeldSeconds)} before the trigger." : ""));
        if (settings.After == 0)
        {
            EndTake();
        }
    }

    private void Add(Take take, Frame frame)
    {
        take.Add(frame);
        Raw.Offer(frame);
        Cleaned.Offer(frame);
    }

    private void EndTake()
    {
        _firing?.Take.End();
        _firing = null;
        Raw.End();
        Cleaned.End();
        Array.ForEach(_arming?.Detectors ?? [], detector => detector.Restart());
    }

    private sealed record Arming(RingSettings Settings, RingMemory Memory, ChangeDetector[] Detectors);
}
