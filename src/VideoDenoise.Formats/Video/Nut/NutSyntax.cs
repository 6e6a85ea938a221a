namespace VideoDenoise.Formats.Video.Nut;

/// <summary>The constants of NUT, the container that carries raw frames and their times to and from ffmpeg.</summary>
internal static class NutSyntax
{
    public const ulong MainHeader = 0x4E4D7A561F5F04AD, StreamHeader = 0x4E5311405BF2F9DB,
        Syncpoint = 0x4E4BE4ADEECA4569, Info = 0x4E49AB68B596BA78;

    /// <summary>Every packet starts with this byte, and no frame does.</summary>
    public const byte PacketStart = (byte)'N';

    public const int ChecksumBytes = 4;

    /// <summary>
    /// A packet longer than this has a checksum on its header, and a frame longer than this is never elided.
    /// </summary>
    public const int Short = 4096;

    // A frame's flags.
    public const long Key = 1, HasTime = 8, HasStream = 16, HasSize = 32, HasChecksum = 64, HasReserved = 128,
        HasElision = 1024, HasMatchTime = 2048, HasFlags = 4096;

    public static ReadOnlySpan<byte> Signature => "nut/multimedia container\0"u8;
}
