namespace VideoDenoise.Formats.Files;

/// <summary>
/// A file that is written under a temporary name beside its own, and moved there by <see cref="Commit"/>. Disposing it
/// before that leaves nothing behind. A pipe, a device and a live recording are written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    // At up to three bytes a character, this leaves room for the suffix in a name of 255 bytes.
    private const int NameCharactersKept = 64;

    private readonly OutputRules _rules;
    private readonly string _target;
    private readonly bool _direct;
    private FileStream? _stream;
    private bool _committed;

    public OutputFile(SinkRequest request) : this(request.Path, new(request), request.Live)
    {
    }

    /// <summary>
    /// Creates the empty file at once, so that an output that cannot be written fails before any work.
    /// </summary>
    public OutputFile(string path, OutputRules rules, bool live = false)
    {
        Name = path;
        _rules = rules;
        try
        {
            rules.Check(path);
            IsSpecial = FileIdentity.Of(path) is { IsSpecial: true };
            _target = IsSpecial ? Path.GetFullPath(path) : FileIdentity.Resolve(path);
            _direct = IsSpecial || live;
            WorkingPath = _direct ? _target : TemporaryName(_target);
            if (!IsSpecial)
            {
                File.OpenHandle(WorkingPath, live && rules.Overwrite ? FileMode.Create : FileMode.CreateNew,
                    FileAccess.Write).Dispose();
            }
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Writing(path, error);
        }
    }

    /// <summary>The name as the user gave it, for messages.</summary>
    public string Name { get; init; }

    /// <summary>The full path to write to. It does not end in the output's extension.</summary>
    public string WorkingPath { get; }

    /// <summary>A pipe or a device, which cannot seek.</summary>
    public bool IsSpecial { get; }

    /// <summary>
    /// The file, opened on first use and closed by this object. It has no buffer, so closing it cannot fail.
    /// </summary>
    public FileStream Stream =>
        _stream ??= new(WorkingPath, FileMode.Open, IsSpecial ? FileAccess.Write : FileAccess.ReadWrite,
            FileShare.ReadWrite, bufferSize: 0);

    /// <summary>
    /// Writes to <see cref="Stream"/>, at its end unless told where. A failure is a <see cref="DenoiseException"/>.
    /// </summary>
    public void Write(ReadOnlySpan<byte> bytes, long? offset = null)
    {
        try
        {
            if (offset is not null)
            {
                Stream.Position = offset.Value;
            }

            Stream.Write(bytes);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Writing(Name, error);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // How .NET reports a file past the largest size that the disk or the user's limits allow.
            throw new DenoiseException($"Cannot write '{Name}': {FileErrors.FileTooLarge}", error);
        }
    }

    public void Commit()
    {
        _stream?.Dispose();
        if (_direct)
        {
            _committed = true;
            return;
        }

        try
        {
            // The name may have been taken while we worked.
            _rules.Check(Name);
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(WorkingPath, File.GetUnixFileMode(_target));
            }

            File.Move(WorkingPath, _target, _rules.Overwrite);
            _committed = true;
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Writing(Name, error);
        }
    }

    public void Dispose()
    {
        _stream?.Dispose();
        try
        {
            // A live recording stays, whatever happened, unless it holds nothing.
            if (!_committed && !IsSpecial && new FileInfo(WorkingPath) is { Exists: true } file
                && (!_direct || file.Length == 0))
            {
                file.Delete();
            }
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            // The failure that led here is the one to report.
        }
    }

    private static string TemporaryName(string target)
    {
        string name = Path.GetFileName(target);
        string start = string.Concat(name.Take(NameCharactersKept).Where(character => !char.IsSurrogate(character)));
        return Path.Combine(Path.GetDirectoryName(target)!, $"{start}.{Random.Shared.Next():x8}.part");
    }
}
