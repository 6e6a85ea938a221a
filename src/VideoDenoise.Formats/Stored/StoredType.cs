using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace VideoDenoise.Formats.Stored;

/// <summary>How a file stores a sample in whole bytes. Samples of 64 bits are read as 32.</summary>
internal readonly record struct StoredType(SampleType Type, int Bytes, bool IsBigEndian = false)
{
    public bool IsReadable => Bytes is 4 or 8 || (Bytes is 1 or 2 && Type != SampleType.Float);

    public static StoredType Of(FrameFormat format) => new(format.SampleType, format.BytesPerSample);

    public FrameFormat Format(int width, int height, Layout layout = Layout.Grey) =>
        new(width, height, layout, 8 * Math.Min(Bytes, 4)) { SampleType = Type };

    /// <summary>Fills <paramref name="samples"/> from a run of stored ones.</summary>
    public void Read(InputFile file, long offset, Span<byte> samples)
    {
        if (Bytes <= 4)
        {
            file.Read(offset, samples);
            Decode(samples);
            return;
        }

        const int Step = 1 << 16;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(2 * Step);
        for (int done = 0; done < samples.Length; done += Step)
        {
            Span<byte> stored = buffer.AsSpan(0, 2 * Math.Min(Step, samples.Length - done));
            file.Read(offset + 2L * done, stored);
            Decode(stored).CopyTo(samples[done..]);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Turns stored samples into a picture's, in place.</summary>
    /// <exception cref="InvalidDataException">One does not fit in 32 bits.</exception>
    public Span<byte> Decode(Span<byte> stored)
    {
        Reorder(stored);
        try
        {
            return Bytes <= 4 ? stored : Narrow(stored);
        }
        catch (OverflowException error)
        {
            throw new InvalidDataException("a sample does not fit in 32 bits", error);
        }
    }

    /// <summary>Between the file's byte order and this machine's, either way.</summary>
    public void Reorder(Span<byte> bytes)
    {
        switch (IsBigEndian ? Bytes : 1)
        {
            case 2: BinaryPrimitives.ReverseEndianness(As<ushort>(bytes), As<ushort>(bytes)); break;
            case 4: BinaryPrimitives.ReverseEndianness(As<uint>(bytes), As<uint>(bytes)); break;
            case 8: BinaryPrimitives.ReverseEndianness(As<ulong>(bytes), As<ulong>(bytes)); break;
        }
    }

    public void TellNarrowing(SourceRequest request)
    {
        if (Bytes == 8)
        {
            request.Warn(Type == SampleType.Float
                ? $"'{request.Path}' has 64-bit floats. They are rounded to 32 bits, which keep seven digits."
                : $"'{request.Path}' has 64-bit integers. They are read as 32-bit ones.");
        }
    }

    private static Span<T> As<T>(Span<byte> bytes) where T : struct => MemoryMarshal.Cast<byte, T>(bytes);

    private static float ToSingle(double value) =>
        float.IsFinite((float)value) == double.IsFinite(value) ? (float)value : throw new OverflowException();

    private Span<byte> Narrow(Span<byte> stored)
    {
        Span<long> wide = As<long>(stored);
        Span<int> narrow = As<int>(stored);
        for (int i = 0; i < wide.Length; i++)
        {
            narrow[i] = Type switch
            {
                SampleType.Float => BitConverter.SingleToInt32Bits(ToSingle(BitConverter.Int64BitsToDouble(wide[i]))),
                SampleType.Signed => checked((int)wide[i]),
                _ => (int)checked((uint)wide[i]),
            };
        }

        return stored[..(stored.Length / 2)];
    }
}
