using VideoDenoise.Formats.Video;

namespace VideoDenoise.Tests.Formats;

/// <summary>Gives each test a folder of its own.</summary>
public abstract class FolderTests : IDisposable
{
    /// <summary>The options that have this ffmpeg neither drop nor repeat a frame.</summary>
    protected static string KeepEveryFrame => string.Join(' ', FfmpegVersion.Installed.KeepEveryFrame);

    private protected TempFolder Folder { get; } = new();

    /// <summary>The names of all that is in the folder.</summary>
    protected string[] Names =>
        [.. Directory.EnumerateFileSystemEntries(Folder.Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Folder.Root, path)).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    private protected string Save(string name, Footage footage)
    {
        footage.Write(Folder[name]);
        return Folder[name];
    }

    /// <summary>
    /// Has ffmpeg make a file. The arguments are split at spaces, and <c>@</c> stands for the folder.
    /// </summary>
    protected string Make(string name, string arguments)
    {
        Programs.Ffmpeg(
            [.. arguments.Split(' ').Select(word => word.StartsWith('@') ? Folder[word[1..]] : word), Folder[name]]);
        return Folder[name];
    }

    /// <summary>
    /// Runs Python in the folder, with <c>np</c>, <c>tifffile</c>, <c>fits</c> and <c>h5py</c>, and gives its output.
    /// </summary>
    protected string Python(string script)
    {
        Assert.SkipUnless(
            ((string[])["tifffile", "astropy", "h5py"]).All(name =>
                Directory.Exists($"/usr/lib/python3/dist-packages/{name}")),
            "Debian's python3-tifffile, python3-astropy and python3-h5py are not installed.");
        string imports =
            "import numpy as np, tifffile\n" + (script.Contains("fits.") ? "from astropy.io import fits\n" : "")
            + (script.Contains("h5py.") ? "import h5py\n" : "");
        return Programs.Run(new("/usr/bin/python3", ["-c", imports + script]) { WorkingDirectory = Folder.Root })
            .Succeeded().Output.Trim();
    }

    /// <summary>What ffprobe says of a file, a line for each stream, packet or chapter.</summary>
    protected string Probe(string name, string entries) =>
        Programs.Run(new("ffprobe", ["-v", "error", "-show_entries", entries, "-of", "compact", Folder[name]]))
            .Succeeded().Output;

    /// <summary>The frames as ffmpeg decodes them.</summary>
    protected byte[] Decode(string name, params string[] options) =>
        Programs.Ffmpeg(["-i", Folder[name], .. options, .. KeepEveryFrame.Split(' '), "-f", "rawvideo", "-"]).Bytes;
}
