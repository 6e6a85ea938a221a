using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Tiff;

/// <summary>The pages of the file that was opened, and of the others in its set, one at a time.</summary>
internal sealed class StackFiles(TiffPages opened, CancellationToken cancellation) : IDisposable
{
    private TiffPages? _other;

    public TiffPages Opened => opened;

    /// <exception cref="InvalidDataException">The file is missing or damaged.</exception>
    public TiffPages Of(string? path)
    {
        if (path is null || path == opened.File.Input.Name)
        {
            return opened;
        }

        if (_other?.File.Input.Name == path)
        {
            return _other;
        }

        _other?.File.Input.Dispose();
        _other = null;
        try
        {
            return _other = InputFile.Open(path, "TIFF", file => new TiffPages(new(file), cancellation, isPart: true));
        }
        catch (Exception error) when (error is DenoiseException or NotSupportedException)
        {
            throw new InvalidDataException(error.Message.TrimEnd('.'), error);
        }
    }

    /// <summary>0 where the file cannot be read.</summary>
    public long PagesIn(string? path)
    {
        try
        {
            return path is null || File.Exists(path) ? Of(path).Count : 0;
        }
        catch (InvalidDataException)
        {
            return 0;
        }
    }

    public void Dispose()
    {
        opened.File.Input.Dispose();
        _other?.File.Input.Dispose();
    }
}
