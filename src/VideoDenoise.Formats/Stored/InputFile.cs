using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Stored;

/// <summary>
/// A file that is read at any offset. One that lies outside it is an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private readonly SafeFileHandle _handle;

    public InputFile(string path)
    {
        Name = path;
        try
        {
            // Opening a pipe would wait for a writer.
            _handle = FileIdentity.Of(path) is { IsSpecial: true }
                ? throw new DenoiseException(
                    $"'{path}' is a pipe or a device, but its format can be read only from a file. Save it first.")
                : File.OpenHandle(path, share: FileShare.ReadWrite);
            Length = RandomAccess.GetLength(_handle);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    public string Name { get; }

    public long Length { get; }

    /// <summary>
    /// Opens a file for <paramref name="parse"/>, whose result owns it. A fault in the header closes it again.
    /// </summary>
    public static T Open<T>(string path, string kind, Func<InputFile, T> parse)
    {
        InputFile file = new(path);
        try
        {
            return parse(file);
        }
        catch (InvalidDataException error)
        {
            file.Dispose();
            throw new DenoiseException(
                $"'{path}' cannot be read as {kind}: {error.Message}. {Remedies.For(error.Message)}", error);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Call this before allocating room for what a header promises.</summary>
    public void Require(long offset, long bytes)
    {
        if (!Holds(offset, bytes))
        {
            throw EndsEarly();
        }
    }

    public bool Holds(long offset, long bytes) => offset >= 0 && bytes >= 0 && bytes <= Length - offset;

    public void Read(long offset, Span<byte> bytes)
    {
        Require(offset, bytes.Length);
        try
        {
            for (int done = 0, read; done < bytes.Length; done += read)
            {
                if ((read = RandomAccess.Read(_handle, bytes[done..], offset + done)) == 0)
                {
                    throw EndsEarly();
                }
            }
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw new InvalidDataException($"the disk fails to read it ({error.Message})", error);
        }
    }

    public byte[] Read(long offset, int bytes)
    {
        Require(offset, bytes);
        byte[] content = new byte[bytes];
        Read(offset, content);
        return content;
    }

    /// <summary>One little-endian value.</summary>
    public T Read<T>(long offset) where T : unmanaged
    {
        T value = default;
        Read(offset, MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    public void Dispose() => _handle.Dispose();

    private static InvalidDataException EndsEarly() => new("the file ends too early");
}
