using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Formats.Video.Nut;

/// <summary>
/// Reads the NUT that ffmpeg writes for one stream of raw frames. An early end is an
/// <see cref="EndOfStreamException"/>, and anything unexpected an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class NutReader
{
    private readonly ByteReader _reader;
    private readonly FrameCode[] _codes = new FrameCode[256];
    private readonly List<byte[]> _elisions = [[]];
    private ReadOnlyMemory<byte> _elided;
    private long _position;
    private int _timeBits;

    /// <summary>Reads up to the end of the stream's header.</summary>
    public NutReader(ByteReader reader)
    {
        _reader = reader;
        foreach (byte expected in NutSyntax.Signature)
        {
            Expect(Byte() == expected);
        }

        while (Width == 0)
        {
            ReadPacket();
        }
    }

    public long Width { get; private set; }

    public long Height { get; private set; }

    public Rational? PixelAspect { get; private set; }

    public Rational TimeBase { get; private set; }

    /// <summary>The current frame's, in steps of <see cref="TimeBase"/>.</summary>
    public long Time { get; private set; }

    /// <summary>Moves to the next frame and gives its size, all of which must then be read; null at the end.</summary>
    public long? Next()
    {
        while (_reader.Peek() == NutSyntax.PacketStart)
        {
            ReadPacket();
        }

        if (_reader.Peek() < 0)
        {
            return null;
        }

        FrameCode code = _codes[Byte()];
        long flags = (code.Flags & NutSyntax.HasFlags) == 0 ? code.Flags : code.Flags ^ Number();
        long Field(long flag, long otherwise) => (flags & flag) == 0 ? otherwise : Number();

        Field(NutSyntax.HasStream, 0);
        Time = (flags & NutSyntax.HasTime) == 0 ? Time + code.TimeStep : FullTime(Number());
        long size = code.Size + code.SizeFactor * Field(NutSyntax.HasSize, 0);
        Field(NutSyntax.HasMatchTime, 0);
        long elision = Field(NutSyntax.HasElision, code.Elision);
        SkipNumbers(Field(NutSyntax.HasReserved, code.Reserved));
        SkipTo(_position + ((flags & NutSyntax.HasChecksum) == 0 ? 0 : NutSyntax.ChecksumBytes));
        Expect(elision >= 0 && elision < _elisions.Count);
        _elided = size > NutSyntax.Short ? default : _elisions[(int)elision];
        return size;
    }

    /// <summary>Reads the next part of the current frame.</summary>
    public void Read(Span<byte> bytes)
    {
        int known = Math.Min(_elided.Length, bytes.Length);
        _elided.Span[..known].CopyTo(bytes);
        _elided = _elided[known..];
        _reader.Read(bytes[known..]);
    }

    private static void Expect(bool condition) =>
        _ = condition ? 0 : throw new InvalidDataException("its output is not the NUT stream that was asked for");

    private void ReadPacket()
    {
        ulong code = 0;
        for (int i = 0; i < sizeof(ulong); i++)
        {
            code = code << 8 | Byte();
        }

        long length = Number(), end = _position + length + (length > NutSyntax.Short ? NutSyntax.ChecksumBytes : 0);
        SkipTo(end - length);
        switch (code)
        {
            case NutSyntax.MainHeader:
                ReadMainHeader();
                break;
            case NutSyntax.StreamHeader:
                ReadStreamHeader();
                break;
            case NutSyntax.Syncpoint:
                Time = Number();
                break;
        }

        SkipTo(end);
    }

    private void ReadMainHeader()
    {
        (long version, long streams, _, long timeBases) = (Number(), Number(), Number(), Number());
        (long over, long under) = (Number(), Number());
        Expect((version, streams, timeBases, over, under) is (3, 1, 1, > 0, > 0));
        TimeBase = new(over, under);
        ReadFrameCodes();
        _elisions.RemoveRange(1, _elisions.Count - 1);
        for (long count = Number(); count > 0; count--)
        {
            _elisions.Add([.. Enumerable.Range(0, Byte()).Select(_ => Byte())]);
        }
    }

    private void ReadFrameCodes()
    {
        FrameCode run = new() { SizeFactor = 1 };
        for (int code = 0; code < _codes.Length;)
        {
            (run.Flags, long fields) = (Number(), Number());
            long Field(long otherwise) => fields-- > 0 ? Number() : otherwise;

            run.TimeStep = fields-- > 0 ? Signed(Number()) : run.TimeStep;
            run.SizeFactor = Field(run.SizeFactor);
            Field(0);
            (run.Size, run.Reserved) = (Field(0), Field(0));
            long count = Field(run.SizeFactor - run.Size);
            Field(0);
            run.Elision = Field(run.Elision);
            SkipNumbers(fields);
            for (; count > 0 && code < _codes.Length; count--, run.Size++)
            {
                code += code == NutSyntax.PacketStart ? 1 : 0;
                _codes[code++] = run;
            }
        }

        static long Signed(long number) => number % 2 == 1 ? (number + 1) / 2 : -number / 2;
    }

    private void ReadStreamHeader()
    {
        SkipNumbers(2);
        SkipSized();
        SkipNumbers(1);
        _timeBits = (int)Number();
        SkipNumbers(3);
        SkipSized();
        (Width, Height) = (Number(), Number());
        PixelAspect = (Number(), Number()) is ( > 0 and long over, > 0 and long under) ? new(over, under) : null;
    }

    // A small number is only the low bits of the time nearest to the last one.
    private long FullTime(long coded)
    {
        long mask = (1L << _timeBits) - 1, lowest = Time - mask / 2;
        return coded > mask ? coded - mask - 1 : ((coded - lowest) & mask) + lowest;
    }

    private byte Byte()
    {
        _position++;
        return _reader.ReadByte();
    }

    private long Number()
    {
        long number = 0;
        for (byte next = 0x80; next >= 0x80; number = number << 7 | (next & 0x7FL))
        {
            next = Byte();
        }

        return number;
    }

    private void SkipNumbers(long count)
    {
        for (; count > 0; count--)
        {
            Number();
        }
    }

    private void SkipSized() => SkipTo(Number() + _position);

    private void SkipTo(long position)
    {
        while (_position < position)
        {
            Byte();
        }
    }

    private record struct FrameCode(long Flags, long TimeStep, long SizeFactor, long Size, long Reserved, long Elision);
}
