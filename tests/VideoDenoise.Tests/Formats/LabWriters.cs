using System.Text;

namespace VideoDenoise.Tests.Formats;

/// <summary>Writes footage as acquisition programs do, with none of the readers' code.</summary>
internal static class LabWriters
{
    private const int DirectoryBytes = 128;

    public static readonly DateTime Start = new(2024, 5, 6, 7, 8, 9, DateTimeKind.Utc);

    public static byte[] Ser(Footage footage, double[] seconds, int colour = 0, int orderField = 0, bool swaps = false)
    {
        FrameFormat format = footage.Format;
        Image file = new();
        file.Put(0, "LUCAM-RECORDER"u8.ToArray());
        file.Put(18, 4, colour, orderField, format.Width, format.Height, format.BitDepth, footage.Frames.Count);
        file.Put(162, 8, Start.Ticks, Start.Ticks);
        file.Put(178, [.. Pixels(footage, reversesChannels: colour == 101, swaps).SelectMany(frame => frame)]);
        file.Put(file.End, 8, [.. seconds.Select(time => Start.Ticks + (long)Math.Round(time * 1e7))]);
        return file.Bytes;
    }

    /// <summary>The header suggests 10 fps, whatever the stamps say.</summary>
    public static byte[] Seq(Footage footage, double[] seconds, int code = 100, int pattern = 0, int oldest = 0)
    {
        const int Block = 512;
        FrameFormat format = footage.Format;
        long stride = (format.ByteCount + 8 + Block - 1) / Block * Block;
        Image file = new();
        file.Put(0, 4, 0xFEED);
        file.Put(28, 4, 5, 1024);
        file.Put(548, 4, format.Width, format.Height, 8 * format.BytesPerSample * format.PlaneCount, format.BitDepth,
            format.ByteCount, code, footage.Frames.Count, 0, stride);
        file.Put(584, BitConverter.GetBytes(10.0));
        file.Put(608, 4, pattern);
        file.Put(656, 4, oldest);
        foreach ((int index, byte[] frame) in Pixels(footage, code == 200, swaps: code is 114 or 115).Index())
        {
            long at = 8192 + (index + oldest) % seconds.Length * stride;
            long micro = (long)Math.Round(((Start - DateTime.UnixEpoch).TotalSeconds + seconds[index]) * 1e6);
            file.Put(at, [.. frame, .. new byte[stride - frame.Length]]);
            file.Put(at + frame.Length, 4, micro / 1_000_000);
            file.Put(at + frame.Length + 4, 2, micro / 1000 % 1000, micro % 1000);
        }

        return file.Bytes;
    }

    /// <summary>With <paramref name="seconds"/> it is version 3, which has stamps and may have more regions.</summary>
    public static byte[] Spe(int code, double[]? seconds, params Footage[] regions)
    {
        int count = regions[0].Frames.Count;
        Image file = new();
        file.Put(0, new byte[4100]);
        file.Put(42, 2, regions[0].Format.Width);
        file.Put(108, 2, code);
        file.Put(656, 2, regions[0].Format.Height);
        file.Put(1446, 4, count);
        file.Put(1992, BitConverter.GetBytes(seconds is null ? 2.5f : 3f));
        for (int index = 0; index < count; index++)
        {
            file.Put(file.End, [.. regions.SelectMany(region => region.Frames[index])]);
            file.Put(file.End, 8, seconds is null ? [] : [index + 1, 5000 + (long)Math.Round(seconds[index] * 1e6)]);
        }

        if (seconds is not null)
        {
            file.Put(678, 8, file.End);
            file.Put(file.End, Encoding.UTF8.GetBytes(SpeFooter(count, [.. regions.Select(region => region.Format)])));
        }

        return file.Bytes;
    }

    /// <summary>One directory, the planes, and then a record of each plane's time.</summary>
    public static byte[] Stk(Footage footage, double[] seconds)
    {
        const int Pixels = 256, JulianDay = 2_460_437;
        Image file = new();
        file.Put(0, 2, 0x4949, 42, 8, 0);
        file.Put(Pixels, footage.Bytes);
        Directory(file, 8, footage.Format, Pixels, next: 0, (33629, 5, footage.Frames.Count, file.End));
        foreach (double time in seconds)
        {
            file.Put(file.End, 4, 1, 1, JulianDay, 1000 + (long)Math.Round(time * 1000), 0, 0);
        }

        return file.Bytes;
    }

    /// <summary>An unfinished stack, which has its index but no OME XML. Positions come between time points.</summary>
    public static byte[] MicroManager(params Footage[] positions)
    {
        const int Index = 100;
        (int channels, int slices) = positions[0].Info.Axes;
        int layers = channels * slices, pages = positions.Sum(position => position.Frames.Count);
        byte[] summary = """{"Interval_ms": 250.0}"""u8.ToArray();
        long at = Index + 8 + 20 * (pages + 2);
        Image file = new();
        file.Put(0, 2, 0x4949, 42);
        file.Put(4, 4, at, 54773648, Index, 0, 0, 0, 0, 2355492, summary.Length);
        file.Put(40, summary);
        file.Put(Index, 4, 3453623);
        for (int page = 0; page < pages; page++)
        {
            int layer = page % layers, position = page / layers % positions.Length;
            int time = page / layers / positions.Length;
            file.Put(Index + 8 + 20 * page, 4, layer % channels, layer / channels, time, position, at);
            file.Put(at + DirectoryBytes, positions[position].Frames[time * layers + layer]);
            Directory(file, at, positions[0].Format, at + DirectoryBytes, next: page < pages - 1 ? file.End : 0);
            at = file.End;
        }

        return file.Bytes;
    }

    /// <summary>Each page's directory stands before it, and points to the settings.</summary>
    public static byte[] ScanImage(Footage footage, string settings)
    {
        Image file = new();
        file.Put(8, Encoding.ASCII.GetBytes(settings + '\0'));
        file.Put(0, 2, 0x4949, 42, file.End, 0);
        foreach ((int page, byte[] frame) in footage.Frames.Index())
        {
            long at = file.End;
            file.Put(at + DirectoryBytes, frame);
            long next = page < footage.Frames.Count - 1 ? file.End : 0;
            Directory(file, at, footage.Format, at + DirectoryBytes, next, (305, 2, settings.Length + 1, 8));
        }

        return file.Bytes;
    }

    private static IEnumerable<byte[]> Pixels(Footage footage, bool reversesChannels, bool swaps) =>
        from frame in Enumerable.Range(0, footage.Frames.Count)
        let samples = Enumerable.Range(0, footage.Format.Height)
            .SelectMany(y => footage.Row(frame, y, reversesChannels))
        let bytes = CameraFiles.Pack(samples, 8 * footage.Format.BytesPerSample)
        select swaps ? [.. bytes.Chunk(2).SelectMany(word => word.Reverse())] : bytes;

    private static string SpeFooter(int count, FrameFormat[] regions)
    {
        long size = regions.Sum(region => region.ByteCount);
        IEnumerable<string> blocks = regions.Select(region => $"""
            <DataBlock type="Region" count="1" width="{region.Width}" height="{region.Height}"
              size="{region.ByteCount}" stride="{region.ByteCount}"/>
            """);
        return $"""
            <SpeFormat version="3.0" xmlns="http://www.princetoninstruments.com/spe/2009"><DataFormat>
            <DataBlock type="Frame" count="{count}" size="{size}" stride="{size + 16}" metaFormat="1">
            {string.Concat(blocks)}</DataBlock></DataFormat>
            <MetaFormat><MetaBlock id="1"><FrameTrackingNumber type="Int64" bitDepth="64"/>
            <TimeStamp event="ExposureStarted" type="Int64" bitDepth="64" resolution="1000000"/>
            </MetaBlock></MetaFormat></SpeFormat>
            """;
    }

    private static void Directory(
        Image file, long at, FrameFormat grey, long pixels, long next, params (int, int, long, long)[] more)
    {
        (int Tag, int Type, long Count, long Value)[] entries =
        [
            (256, 4, 1, grey.Width), (257, 4, 1, grey.Height), (258, 3, 1, grey.BitDepth), (262, 3, 1, 1),
            (273, 4, 1, pixels), (278, 4, 1, grey.Height), (279, 4, 1, grey.ByteCount), .. more,
        ];
        file.Put(at, 2, entries.Length);
        foreach ((int index, var entry) in entries.Index())
        {
            file.Put(at + 2 + 12 * index, 2, entry.Tag, entry.Type);
            file.Put(at + 6 + 12 * index, 4, entry.Count, entry.Value);
        }

        file.Put(at + 2 + 12 * entries.Length, 4, next);
    }

    /// <summary>A file's bytes, which grow as they are written to.</summary>
    private sealed class Image
    {
        private byte[] _bytes = [];

        public byte[] Bytes => _bytes;

        public long End => _bytes.Length;

        public void Put(long offset, byte[] bytes)
        {
            Array.Resize(ref _bytes, (int)Math.Max(End, offset + bytes.Length));
            bytes.CopyTo(_bytes, offset);
        }

        public void Put(long offset, int size, params long[] numbers) =>
            Put(offset, [.. numbers.SelectMany(number => BitConverter.GetBytes(number)[..size])]);
    }
}
