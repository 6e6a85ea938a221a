using System.IO.Pipes;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace VideoDenoise.Formats.Pipes;

/// <summary>
/// One end of a pipe, or a file used as one. On Linux the bytes move straight between it and the caller's memory.
/// A read or write that is blocked can be cancelled. Faults are <see cref="IOException"/>s.
/// </summary>
internal sealed unsafe class Pipe : IDisposable
{
    // The most that Linux grants by default. At its usual 64 KiB, both ends would wake fifty times for a 1080p frame.
    private const int Capacity = 1 << 20;
    private const int CancellationCheckMs = 50;

    private readonly Stream _stream;
    private readonly int _descriptor = -1;
    private int? _flagsToRestore;
    private byte[]? _staging;

    /// <summary>Takes over a stream that has no buffer of its own.</summary>
    public Pipe(Stream stream)
    {
        _stream = stream;
        SafeHandle? handle = stream is PipeStream pipe ? pipe.SafePipeHandle : (stream as FileStream)?.SafeFileHandle;
        if (OperatingSystem.IsLinux() && handle is not null)
        {
            _descriptor = (int)handle.DangerousGetHandle();
            _ = Libc.Control(_descriptor, Libc.SetPipeSize, Capacity);
        }
    }

    /// <summary>What a file has left from here on; null for a real pipe.</summary>
    public long? Remaining =>
        !_stream.CanSeek
            ? null
            : _stream.Length - (_descriptor < 0 ? _stream.Position : Libc.Seek(_descriptor, 0, SeekOrigin.Current));

    public static Pipe StandardInput() =>
        new(OperatingSystem.IsLinux() ? Borrow(0, FileAccess.Read) : Console.OpenStandardInput());

    public static Pipe StandardOutput()
    {
        // The console's stream hides that a pipe was closed, but only it moves on in a file that others write too.
        nint handle = OperatingSystem.IsWindows() ? Kernel32.GetStdHandle(Kernel32.StandardOutput) : 1;
        FileStream direct = Borrow(handle, FileAccess.Write);
        return new(OperatingSystem.IsLinux() || !direct.CanSeek ? direct : Console.OpenStandardOutput());
    }

    /// <summary>Moves on in a file.</summary>
    public void Skip(long bytes) =>
        _ = _descriptor < 0
            ? _stream.Seek(bytes, SeekOrigin.Current)
            : Libc.Seek(_descriptor, bytes, SeekOrigin.Current);

    /// <summary>Reads at least one byte, or none at the end.</summary>
    public int Read(Span<byte> bytes, CancellationToken cancellation)
    {
        if (_descriptor < 0)
        {
            _staging ??= new byte[Capacity];
            int count = _stream.ReadAsync(_staging, 0, Math.Min(bytes.Length, Capacity), cancellation)
                .WaitAsync(cancellation).GetAwaiter().GetResult();
            _staging.AsSpan(0, count).CopyTo(bytes);
            return count;
        }

        fixed (byte* start = bytes)
        {
            nint count;
            do
            {
                Await(Libc.Readable, cancellation);
            }
            while (MustRepeat(count = Libc.Read(_descriptor, start, bytes.Length)));
            return (int)count;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        if (_descriptor < 0)
        {
            WriteStaged(bytes, cancellation);
            return;
        }

        if (_flagsToRestore is null)
        {
            _flagsToRestore = Libc.Control(_descriptor, Libc.GetFlags, 0);
            _ = Libc.Control(_descriptor, Libc.SetFlags, _flagsToRestore.Value | Libc.NonBlocking);
        }

        fixed (byte* start = bytes)
        {
            for (nint done = 0; done < bytes.Length;)
            {
                nint count = Libc.Write(_descriptor, start + done, bytes.Length - done);
                if (MustRepeat(count))
                {
                    Await(Libc.Writable, cancellation);
                }
                else
                {
                    done += count;
                }
            }
        }
    }

    public void Dispose()
    {
        // Standard output is shared with whatever runs after us.
        if (_flagsToRestore is { } flags)
        {
            _ = Libc.Control(_descriptor, Libc.SetFlags, flags);
            _flagsToRestore = null;
        }

        try
        {
            _stream.Dispose();
        }
        catch (IOException) when (_descriptor < 0)
        {
            // It tried again to send what a write has already failed on.
        }
    }

    private static FileStream Borrow(nint descriptor, FileAccess access) =>
        new(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);

    private static bool MustRepeat(nint result) => result < 0 && Marshal.GetLastPInvokeError() is var error
        && (error is Libc.Interrupted or Libc.WouldBlock
            ? true
            : throw new IOException(Marshal.GetPInvokeErrorMessage(error), error));

    private void Await(short readiness, CancellationToken cancellation)
    {
        Libc.PollRequest request = new() { Descriptor = _descriptor, Wanted = readiness };
        do
        {
            cancellation.ThrowIfCancellationRequested();
        }
        while (Libc.Poll(ref request, 1, CancellationCheckMs) <= 0);
    }

    // An abandoned call may go on using its memory, so it gets a copy.
    private void WriteStaged(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        _staging ??= new byte[Capacity];
        for (int count; (count = Math.Min(bytes.Length, Capacity)) > 0; bytes = bytes[count..])
        {
            bytes[..count].CopyTo(_staging);
            _stream.WriteAsync(_staging, 0, count, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        }

        // On Windows, the stream into a child process has a buffer.
        _stream.FlushAsync(cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
