using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Pictures;

/// <summary>Zeroed native memory that starts on a cache line, with <see cref="Picture.Slack"/> on both sides.</summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private const int CacheLine = 64;

    public NativeBuffer(long bytes) : base(0, ownsHandle: true)
    {
        SetHandle((nint)NativeMemory.AllocZeroed((nuint)(bytes + 2 * Picture.Slack + CacheLine)));
        Data = (byte*)((handle + Picture.Slack + CacheLine - 1) & -CacheLine);
        Length = bytes;
    }

    public byte* Data { get; }

    public long Length { get; }

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }
}
