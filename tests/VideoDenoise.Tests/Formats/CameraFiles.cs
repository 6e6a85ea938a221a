using System.Text;

namespace VideoDenoise.Tests.Formats;

/// <summary>Writes footage as cameras do, one bit at a time and with none of the readers' code.</summary>
internal static class CameraFiles
{
    public const int CineBitmap = 44, CineSetup = 84, CineSetupBytes = 1000;

    /// <summary>16 bits are little-endian. Fewer are packed high bit first.</summary>
    public static byte[] Pack(IEnumerable<int> samples, int bits) => bits == 16
        ? [.. samples.SelectMany(sample => BitConverter.GetBytes((ushort)sample))]
        : [.. string.Concat(samples.Select(sample => Convert.ToString(sample, 2).PadLeft(bits, '0'))).Chunk(8)
            .Select(digits => Convert.ToByte(new string(digits).PadRight(8, '0'), 2))];

    public static byte[] Cine(Footage footage, int storedBits, double[]? seconds = null)
    {
        (FrameFormat format, int count, bool isPacked) = (footage.Format, footage.Frames.Count, storedBits is 10 or 12);
        int blocks = CineSetup + CineSetupBytes, table = blocks + (seconds is null ? 0 : 8 + 8 * count);
        using MemoryStream file = new();
        using BinaryWriter writer = new(file);
        void Put(long offset, long value, int bytes = 4)
        {
            file.Position = offset;
            writer.Write(BitConverter.GetBytes(value), 0, bytes);
        }

        writer.Write("CI"u8);
        Put(4, format.Layout == Layout.Bayer ? 2 : 0, 2);
        Put(6, 1, 2);
        Put(20, count);
        Put(24, CineBitmap);
        Put(28, CineSetup);
        Put(32, table);
        Put(CineBitmap + 4, format.Width);
        Put(CineBitmap + 8, format.Height);
        Put(CineBitmap + 14, (isPacked ? 16 : storedBits) * format.PlaneCount, 2);
        Put(CineBitmap + 16, storedBits switch { 10 => 256, 12 => 1024, _ => 0 });
        Put(CineSetup + 140, 'S' | 'T' << 8 | CineSetupBytes << 16);
        Put(CineSetup + 768, (long)footage.Info.Rate.Value);
        Put(CineSetup + 808, format.Layout != Layout.Bayer ? 0 : format.Pattern == BayerPattern.Gbrg ? 3 : 4);
        Put(CineSetup + 896, format.BitDepth);
        if (seconds is not null)
        {
            Put(blocks, 8 + 8 * count + (1002L << 32), 8);
            Array.ForEach(seconds, time => writer.Write((1_700_000_000L << 32) + (long)Math.ScaleB(time, 32)));
        }

        long end = table + 8 * count;
        for (int frame = 0; frame < count; frame++)
        {
            IEnumerable<int> rows = Enumerable.Range(0, format.Height);
            byte[] pixels = Pack(
                (isPacked ? rows : rows.Reverse()).SelectMany(y => footage.Row(frame, y, reversedChannels: true)),
                storedBits);
            Put(table + 8 * frame, end, 8);
            Put(end, 8 | (long)pixels.Length << 32, 8);
            writer.Write(pixels);
            end = file.Position;
        }

        return file.ToArray();
    }

    public static byte[] Mraw(Footage footage, int storedBits) =>
        [.. footage.Frames.SelectMany(
            (_, frame) =>
                Pack(Enumerable.Range(0, footage.Format.Height).SelectMany(y => footage.Row(frame, y)), storedBits))];

    public static string Cih(Footage footage, int storedBits) => $"""
        #Camera Information Header
        Comment Text : remark
        Record Rate(fps) : {footage.Info.Rate.Numerator}
        Total Frame : {footage.Frames.Count}
        Image Width : {footage.Format.Width}
        Image Height : {footage.Format.Height}
        Color Type : {(footage.Format.PlaneCount == 3 ? "Color" : "Mono")}
        Color Bit : {storedBits * footage.Format.PlaneCount}
        File Format : MRaw
        EffectiveBit Depth : {footage.Format.BitDepth}
        EffectiveBit Side : Lower

        """;

    public static byte[] Cihx(Footage footage, int storedBits, string prolog = "", string extra = "") => [0x43, 0, 0xFF, 1, .. Encoding.UTF8.GetBytes($"""
        <?xml version="1.0"?>{prolog}<cih>{extra}
        <recordInfo><recordRate>{footage.Info.Rate.Numerator}</recordRate></recordInfo>
        <frameInfo><totalFrame>{footage.Frames.Count}</totalFrame></frameInfo>
        <imageFileInfo><fileFormat>Mraw</fileFormat></imageFileInfo>
        <imageDataInfo>
          <resolution><width>{footage.Format.Width}</width><height>{footage.Format.Height}</height></resolution>
          <colorInfo><type>{(footage.Format.PlaneCount == 3 ? "Color" : "Mono")}</type><bit>{storedBits * footage.Format.PlaneCount}</bit></colorInfo>
          <effectiveBit><depth>{footage.Format.BitDepth}</depth><side>Lower</side></effectiveBit>
        </imageDataInfo></cih>
        """), 0, 0xFE];
}
