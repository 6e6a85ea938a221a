using System.Runtime.InteropServices;
using System.Text;
using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Live.Cameras;

/// <summary>An open V4L2 device, and the driver's buffers that are mapped from it.</summary>
internal sealed unsafe class V4l2Device : IDisposable
{
    private const int NotPermitted = 1, NoFile = 2, NoAddress = 6, AccessDenied = 13, Busy = 16, NoDevice = 19;
    private const int ReadWrite = 2, CloseOnExec = 0x8_0000;
    private const int MapReadable = 1, MapShared = 1;

    // Looked up as a C program would, not in libc itself, so that a preloaded layer such as libcamera's applies.
    private static readonly nint Open = Function("open");
    private static readonly nint Close = Function("close");
    private static readonly nint Ioctl = Function("ioctl");
    private static readonly nint Map = Function("mmap");
    private static readonly nint Unmap = Function("munmap");

    private readonly List<(nint Start, int Length)> _buffers = [];
    private int _descriptor;

    /// <summary>Messages call it <paramref name="name"/>.</summary>
    public V4l2Device(string path, string name)
    {
        Name = name;
        fixed (byte* text = Encoding.UTF8.GetBytes(path + '\0'))
        {
            var open = (delegate* unmanaged<byte*, int, int, int>)Open;
            _descriptor = open(text, ReadWrite | Libc.NonBlocking | CloseOnExec, 0);
            Error = Marshal.GetLastSystemError();
        }

        if (_descriptor < 0)
        {
            throw Error switch
            {
                NoFile or NoAddress or NoDevice =>
                    new($"There is no camera {name}. Plug it in, or see which there are with live --list."),
                NotPermitted or AccessDenied => new(
                    $"You may not use camera {name}. Join the group that owns {path}, usually 'video', "
                        + "and log in again."),
                _ => Failure("be opened"),
            };
        }

        V4l2.Capabilities capabilities = default;
        Type = Try(V4l2.Request.QueryCapabilities, ref capabilities) ? capabilities.CaptureType : V4l2.BufferType.None;
    }

    public string Name { get; }

    /// <summary>The kind of buffer that it captures video to, which most requests must name.</summary>
    public V4l2.BufferType Type { get; }

    /// <summary>The system's number for why the last call failed.</summary>
    public int Error { get; private set; }

    public bool IsBusy => Error == Busy;

    public bool Try<T>(V4l2.Request request, ref T argument) where T : unmanaged =>
        (Error = Ask(request, ref argument)) == 0;

    /// <summary>Gives 0, or the system's number for the failure. A second thread may use this one.</summary>
    public int Ask<T>(V4l2.Request request, ref T argument) where T : unmanaged
    {
        var ioctl = (delegate* unmanaged<int, nuint, void*, int>)Ioctl;
        fixed (T* pointer = &argument)
        {
            int error;
            do
            {
                error = ioctl(_descriptor, (nuint)request, pointer) < 0 ? Marshal.GetLastSystemError() : 0;
            }
            while (error == Libc.Interrupted);
            return error;
        }
    }

    /// <summary>The error for a last call that failed, where the camera "cannot <paramref name="act"/>".</summary>
    public DenoiseException Failure(string act) => new(IsBusy
        ? $"Camera {Name} is busy. Close the program that uses it, or pick another from live --list."
        : $"Camera {Name} cannot {act}: {Marshal.GetPInvokeErrorMessage(Error)}.");

    /// <summary>Has the driver make about so many buffers, and hands them all to it to fill.</summary>
    public void QueueBuffers(int count)
    {
        const string Act = "share its buffers";
        var map = (delegate* unmanaged<nint, nint, int, int, int, long, nint>)Map;
        V4l2.BufferRequest request = new() { Count = count, Type = Type, Memory = V4l2.MappedMemory };
        Require(V4l2.Request.RequestBuffers, ref request, Act);
        for (int index = 0; index < request.Count; index++)
        {
            BufferState buffer = TryOnBuffer(V4l2.Request.QueryBuffer, index) ?? throw Failure(Act);
            nint start = map(0, buffer.Plane.Length, MapReadable, MapShared, _descriptor, buffer.Plane.Offset);
            if (start == -1)
            {
                Error = Marshal.GetLastSystemError();
                throw Failure(Act);
            }

            _buffers.Add((start, buffer.Plane.Length));
            if (!TryQueue(index))
            {
                throw Failure(Act);
            }
        }
    }

    public bool TryQueue(int index) => TryOnBuffer(V4l2.Request.QueueBuffer, index) is not null;

    public void StartStreaming()
    {
        V4l2.BufferType type = Type;
        Require(V4l2.Request.StreamOn, ref type, "start");
    }

    /// <summary>Waits for a filled buffer, ours until it is queued again. Null if the device has gone.</summary>
    public BufferState? Dequeue(CancellationToken cancellation)
    {
        const int PollMs = 100;
        Libc.PollRequest filled = new() { Descriptor = _descriptor, Wanted = Libc.Readable };
        BufferState? buffer;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            _ = Libc.Poll(ref filled, 1, PollMs);
            buffer = TryOnBuffer(V4l2.Request.DequeueBuffer, 0);
        }
        while (Error == Libc.WouldBlock);

        return buffer;
    }

    public ReadOnlySpan<byte> BytesOf(BufferState buffer)
    {
        (nint start, int length) = _buffers[buffer.Index];
        ReadOnlySpan<byte> used = new((void*)start, (int)Math.Min(buffer.Plane.BytesUsed, length));
        return used[(int)Math.Min(buffer.Plane.BytesBeforeData, used.Length)..];
    }

    /// <summary>Closing also stops the stream and frees the buffers.</summary>
    public void Dispose()
    {
        foreach ((nint start, int length) in _buffers)
        {
            ((delegate* unmanaged<nint, nint, int>)Unmap)(start, length);
        }

        _buffers.Clear();
        if (_descriptor >= 0)
        {
            ((delegate* unmanaged<int, int>)Close)(_descriptor);
            _descriptor = -1;
        }
    }

    private static nint Function(string name) => NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name);

    private void Require<T>(V4l2.Request request, ref T argument, string act) where T : unmanaged
    {
        if (!Try(request, ref argument))
        {
            throw Failure(act);
        }
    }

    // Every format that we read is in one piece of memory, even on a multi-planar device.
    private BufferState? TryOnBuffer(V4l2.Request request, int index)
    {
        V4l2.BufferPlane plane = default;
        V4l2.Buffer buffer = new() { Index = index, Type = Type, Memory = V4l2.MappedMemory };
        if (Type == V4l2.BufferType.MultiPlanarCapture)
        {
            buffer.Planes = (nint)(&plane);
            buffer.PlaneCount = 1;
        }

        if (!Try(request, ref buffer))
        {
            return null;
        }

        if (Type == V4l2.BufferType.Capture)
        {
            plane = new() { BytesUsed = buffer.BytesUsed, Length = buffer.Length, Offset = buffer.Offset };
        }

        long microseconds = 1_000_000 * buffer.Seconds + buffer.Microseconds;
        return new(buffer.Index, plane, microseconds, buffer.Number, buffer.IsSpoilt);
    }

    public readonly record struct BufferState(
        int Index, V4l2.BufferPlane Plane, long Microseconds, uint Number, bool IsSpoilt);
}
