using System.Runtime.InteropServices;

namespace VideoDenoise.Live.Cameras;

/// <summary>The parts of <c>linux/videodev2.h</c> that capturing needs, as 64-bit Linux lays them out.</summary>
internal static class V4l2
{
    public const uint MappedMemory = 1;

    public enum BufferType : uint { None = 0, Capture = 1, MultiPlanarCapture = 9 }

    public enum ColourSpace : uint { Default = 0, Smpte240M = 2, Bt709 = 3, Jpeg = 7, Bt2020 = 10, DciP3 = 12 }

    public enum Encoding { Default = 0, Bt709 = 2, Xv709 = 4, Bt2020 = 6, Bt2020Constant = 7, Smpte240M = 8 }

    public enum Quantisation { Default = 0, Full = 1 }

    public enum Request : uint
    {
        QueryCapabilities = 0x8068_5600,
        ListFormats = 0xC040_5602,
        SetFormat = 0xC0D0_5605,
        RequestBuffers = 0xC014_5608,
        QueryBuffer = 0xC058_5609,
        QueueBuffer = 0xC058_560F,
        DequeueBuffer = 0xC058_5611,
        StreamOn = 0x4004_5612,
        GetParameters = 0xC0CC_5615,
        SetParameters = 0xC0CC_5616,
        GetControl = 0xC008_561B,
        SetControl = 0xC008_561C,
        QueryControl = 0xC044_5624,
    }

    public enum ControlId : uint
    {
        Exposure = 0x98_0911,
        AutoGain = 0x98_0912,
        Gain = 0x98_0913,
        AutoExposure = 0x9A_0901,
        ExposureTime = 0x9A_0902,
        AnalogueGain = 0x9E_0903,
    }

    [StructLayout(LayoutKind.Explicit, Size = 8)]
    public struct Control
    {
        [FieldOffset(0)] public ControlId Id;
        [FieldOffset(4)] public int Value;
    }

    [StructLayout(LayoutKind.Explicit, Size = 68)]
    public struct ControlRange
    {
        private const uint Disabled = 1, ReadOnly = 4;

        [FieldOffset(0)] public ControlId Id;
        [FieldOffset(40)] public int Least;
        [FieldOffset(44)] public int Most;
        [FieldOffset(48)] public int Step;
        [FieldOffset(56)] public uint Flags;

        public readonly bool IsSettable => (Flags & (Disabled | ReadOnly)) == 0 && Most > Least;
    }

    [StructLayout(LayoutKind.Explicit, Size = 104)]
    public struct Capabilities
    {
        private const uint Capture = 1;
        private const uint MultiPlanarCapture = 0x1000;
        private const uint HasNodeFlags = 0x8000_0000;

        [FieldOffset(84)] public uint DeviceFlags;
        [FieldOffset(88)] public uint NodeFlags;

        public readonly BufferType CaptureType =>
            (Flags & Capture) != 0 ? BufferType.Capture
            : (Flags & MultiPlanarCapture) != 0 ? BufferType.MultiPlanarCapture
            : BufferType.None;

        // A webcam has a second node, which gives only metadata.
        private readonly uint Flags => (DeviceFlags & HasNodeFlags) != 0 ? NodeFlags : DeviceFlags;
    }

    [StructLayout(LayoutKind.Explicit, Size = 64)]
    public struct FormatEntry
    {
        [FieldOffset(0)] public uint Index;
        [FieldOffset(4)] public BufferType Type;
        [FieldOffset(44)] public uint PixelFormat;
    }

    [StructLayout(LayoutKind.Explicit, Size = 208)]
    public struct Format
    {
        // In Private, it says that the fields after it are filled in.
        private const uint Extended = 0xFEED_CAFE;

        [FieldOffset(0)] public BufferType Type;
        [FieldOffset(8)] public int Width;
        [FieldOffset(12)] public int Height;
        [FieldOffset(16)] public uint PixelFormat;
        [FieldOffset(24)] public int SinglePlanarStride;
        [FieldOffset(32)] public ColourSpace SinglePlanarSpace;
        [FieldOffset(36)] public uint Private;
        [FieldOffset(44)] public byte SinglePlanarEncoding;
        [FieldOffset(48)] public byte SinglePlanarQuantisation;
        [FieldOffset(24)] public ColourSpace MultiPlanarSpace;
        [FieldOffset(32)] public int MultiPlanarStride;
        [FieldOffset(190)] public byte MultiPlanarEncoding;
        [FieldOffset(191)] public byte MultiPlanarQuantisation;

        public readonly int Stride => Type == BufferType.Capture ? SinglePlanarStride : MultiPlanarStride;

        /// <summary>Of YUV. Where the driver leaves it to the default, the colour space implies it.</summary>
        public readonly bool IsLimitedRange => (Quantisation)Either(SinglePlanarQuantisation, MultiPlanarQuantisation) switch
        {
            Quantisation.Default => Space != ColourSpace.Jpeg,
            var given => given != Quantisation.Full,
        };

        /// <inheritdoc cref="IsLimitedRange"/>
        public readonly ColourMatrix Matrix => ((Encoding)Either(SinglePlanarEncoding, MultiPlanarEncoding), Space) switch
        {
            (Encoding.Default, ColourSpace.Default) => ColourMatrix.Unspecified,
            (Encoding.Bt709 or Encoding.Xv709, _) or (Encoding.Default, ColourSpace.Bt709 or ColourSpace.DciP3) =>
                ColourMatrix.Bt709,
            (Encoding.Bt2020 or Encoding.Bt2020Constant, _) or (Encoding.Default, ColourSpace.Bt2020) => ColourMatrix.Bt2020,
            (Encoding.Smpte240M, _) or (Encoding.Default, ColourSpace.Smpte240M) => ColourMatrix.Smpte240M,
            _ => ColourMatrix.Bt601,
        };

        private readonly ColourSpace Space => Type == BufferType.Capture ? SinglePlanarSpace : MultiPlanarSpace;

        private readonly int Either(byte singlePlanar, byte multiPlanar) =>
            Type != BufferType.Capture ? multiPlanar : Private == Extended ? singlePlanar : 0;
    }

    [StructLayout(LayoutKind.Explicit, Size = 204)]
    public struct Parameters
    {
        [FieldOffset(0)] public BufferType Type;
        [FieldOffset(12)] public uint IntervalNumerator;
        [FieldOffset(16)] public uint IntervalDenominator;
    }

    [StructLayout(LayoutKind.Explicit, Size = 20)]
    public struct BufferRequest
    {
        [FieldOffset(0)] public int Count;
        [FieldOffset(4)] public BufferType Type;
        [FieldOffset(8)] public uint Memory;
    }

    [StructLayout(LayoutKind.Explicit, Size = 88)]
    public struct Buffer
    {
        private const uint Error = 0x40;

        [FieldOffset(0)] public int Index;
        [FieldOffset(4)] public BufferType Type;
        [FieldOffset(8)] public uint BytesUsed;
        [FieldOffset(12)] public uint Flags;
        [FieldOffset(24)] public long Seconds;
        [FieldOffset(32)] public long Microseconds;
        [FieldOffset(56)] public uint Number;
        [FieldOffset(60)] public uint Memory;
        [FieldOffset(64)] public uint Offset;
        [FieldOffset(72)] public int Length;

        // A multi-planar device has these two in their place.
        [FieldOffset(64)] public nint Planes;
        [FieldOffset(72)] public int PlaneCount;

        public readonly bool IsSpoilt => (Flags & Error) != 0;
    }

    [StructLayout(LayoutKind.Explicit, Size = 64)]
    public struct BufferPlane
    {
        [FieldOffset(0)] public uint BytesUsed;
        [FieldOffset(4)] public int Length;
        [FieldOffset(8)] public uint Offset;
        [FieldOffset(16)] public uint BytesBeforeData;
    }
}
