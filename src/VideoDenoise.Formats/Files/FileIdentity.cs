using System.Runtime.InteropServices;

namespace VideoDenoise.Formats.Files;

/// <summary>
/// Equal for every name of one file: through symbolic links anywhere, and on Linux and macOS through hard links too.
/// </summary>
/// <param name="Key">The device and inode, or else the path with its links resolved.</param>
/// <param name="IsSpecial">A pipe or a device: it is written into, never replaced, and can be read only once.</param>
internal readonly partial record struct FileIdentity(string Key, bool IsSpecial)
{
    private const int WorkingFolder = -100;
    private const uint TypeAndInode = 0x101;
    private const int TypeBits = 0xF000, RegularFile = 0x8000, Folder = 0x4000;

    /// <summary>Compares full paths. Windows and macOS ignore case, as a rule.</summary>
    public static StringComparer Names =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Null where nothing has that name.</summary>
    public static FileIdentity? Of(string path)
    {
        if (path.Length == 0)
        {
            return null;
        }

        string full = Path.GetFullPath(path);
        if (OperatingSystem.IsLinux() && Statx(WorkingFolder, full, 0, TypeAndInode, out Status status) == 0)
        {
            return Of(status.Device, status.Inode, status.Mode);
        }

        if (OperatingSystem.IsMacOS() && DarwinStatus.Of(full) is { } darwin)
        {
            return Of(darwin.Device, darwin.Inode, darwin.Mode);
        }

        if (OperatingSystem.IsWindows() && IsWindowsDevice(full))
        {
            return new(full.ToUpperInvariant(), IsSpecial: true);
        }

        string real = Path.Exists(path) ? Resolve(path) : "";
        return Path.Exists(real)
            ? new(OperatingSystem.IsLinux() ? real : real.ToUpperInvariant(), IsSpecial: false)
            : null;
    }

    /// <summary>Whether a name is of a pipe or a device, or is <c>-</c>.</summary>
    public static bool IsPipe(string path) => path == "-" || Of(path) is { IsSpecial: true };

    /// <summary>It never asks Windows about a named pipe, which would take up the pipe's connection.</summary>
    public static bool IsFolder(string path) => Of(path) is { IsSpecial: false } && Directory.Exists(path);

    /// <summary>Whether a full path is like <c>\\.\pipe\camera</c>, or <c>\\.\NUL</c>, which <c>NUL</c> becomes.</summary>
    public static bool IsWindowsDevice(string fullPath) => fullPath.Split('\\') switch
    {
        ["", "", _, var share, _, ..] => share.Equals("pipe", StringComparison.OrdinalIgnoreCase),
        ["", "", ".", _] => true,
        _ => false,
    };

    /// <summary>Whether two names lead to one file, or would once it is written.</summary>
    public static bool Same(string first, string second) => (Of(first), Of(second)) switch
    {
        (null, null) => Names.Equals(Resolve(first), Resolve(second)),
        var (one, other) => one == other,
    };

    /// <summary>The full path with every symbolic link in it followed. The file need not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path)
    {
        FileInfo file = new(path);
        if (file.DirectoryName is not { } folder)
        {
            return file.FullName;
        }

        // The folder comes first: a link's "../" counts from where the link really is.
        file = new(Path.Combine(Resolve(folder), file.Name));
        return file.LinkTarget is null
            ? file.FullName
            : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static FileIdentity Of(ulong device, ulong inode, ushort mode) =>
        new($"{device}:{inode}", (mode & TypeBits) is not (RegularFile or Folder));

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint wanted, out Status status);

    /// <summary>Linux's <c>struct statx</c>, which is the same on every architecture.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
