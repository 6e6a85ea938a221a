namespace VideoDenoise.Formats.Files;

/// <summary>
/// Which files a job may replace. One instance serves any number of outputs: it looks the inputs up once at most.
/// </summary>
internal sealed class OutputRules(bool overwrite, IReadOnlyList<string> inputs)
{
    private HashSet<FileIdentity?>? _inputs;

    public OutputRules(SinkRequest request) : this(request.Overwrite, request.Inputs)
    {
    }

    public bool Overwrite => overwrite;

    /// <summary>Refuses a name that is a folder, an input, or an existing file that may not be replaced.</summary>
    public void Check(string path)
    {
        if (path.Length == 0)
        {
            throw new UsageException("The output's name is empty. Name a file.");
        }

        if (FileIdentity.Of(path) is not { IsSpecial: false } existing)
        {
            return;
        }

        if (Directory.Exists(path))
        {
            throw new DenoiseException($"'{path}' is a folder. Name a file.");
        }

        if ((_inputs ??= [.. inputs.Select(FileIdentity.Of)]).Contains(existing))
        {
            throw new DenoiseException(
                $"'{path}' is an input, and an input is never overwritten. Choose another name.");
        }

        if (!overwrite)
        {
            throw new DenoiseException($"'{path}' already exists. Choose another name, or add --overwrite.");
        }
    }
}
