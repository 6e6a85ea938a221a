namespace VideoDenoise.Formats.Files;

/// <summary>Puts the file system's exceptions in words that name the cause and the remedy.</summary>
internal static class FileErrors
{
    // On Unix an IOException's HResult is errno.
    private const int TooLarge = 27, NoSpace = 28, ReadOnlyDisk = 30, BrokenPipe = 32, OverQuota = 122;
    private const int NoSpaceOnWindows = unchecked((int)0x80070070), BrokenPipeOnWindows = unchecked((int)0x8007006D);

    public const string DiskFull = "the disk is full. Free some space, or write elsewhere.";
    public const string FileTooLarge = "the file is larger than this disk allows. Write elsewhere.";

    public static bool Matches(Exception error) => error is IOException or UnauthorizedAccessException;

    public static DenoiseException Reading(string path, Exception error) => new(
        error switch
        {
            FileNotFoundException or DirectoryNotFoundException => $"'{path}' does not exist. Check the name.",
            UnauthorizedAccessException => $"Cannot read '{path}': permission denied. Check the file's permissions.",
            _ => $"Cannot read '{path}': {error.Message}",
        },
        error);

    public static DenoiseException Writing(string path, Exception error) => new(
        $"Cannot write '{path}': " + error switch
        {
            FileNotFoundException or DirectoryNotFoundException =>
                "its folder does not exist. Create the folder first.",
            UnauthorizedAccessException or { HResult: ReadOnlyDisk } =>
                "the folder is not writable. Choose another, or change its permissions.",
            PathTooLongException => "the name is too long. Choose a shorter one.",
            { HResult: NoSpace or OverQuota or NoSpaceOnWindows } => DiskFull,
            { HResult: TooLarge } => FileTooLarge,
            { HResult: BrokenPipe or BrokenPipeOnWindows } =>
                "the pipe was closed. Check the program that reads from it.",
            _ => error.Message,
        },
        error);
}
