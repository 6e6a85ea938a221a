using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.NumPy;

/// <summary>The header of a <c>.npy</c> file. It is Python, which is matched and never evaluated.</summary>
internal sealed partial record NpyHeader(StoredType Samples, long[] Shape)
{
    private const int WrittenBytes = 256, MostBytes = 1 << 16;

    // In the order of SampleType.
    private const string Kinds = "uif";

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Whether the first axis is the fastest.</summary>
    public bool IsFortran { get; init; }

    /// <summary>For a stretch of a longer clip, its first frame's number there. NumPy reads that as a comment.</summary>
    public long FirstFrame { get; init; }

    /// <summary>The bytes before the samples.</summary>
    public int Length { get; init; } = WrittenBytes;

    /// <summary>Where the samples end, from the header's start.</summary>
    public long End => long.CreateSaturating(Length + Shape.Aggregate((double)Samples.Bytes, (bytes, size) => bytes * size));

    /// <summary><paramref name="read"/> fills a span with the next bytes.</summary>
    public static NpyHeader Read(string name, Action<Span<byte>> read)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        read(start[..8]);
        int offset = !start.StartsWith(Signature) ? throw NoHeader()
            : start[6] == 1 ? 10
            : start[6] is 2 or 3 ? 12
            : throw new InvalidDataException($"it has version {start[6]}, and 1 to 3 are known");
        read(start[8..offset]);
        byte[] bytes = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]) is <= MostBytes and var length
            ? new byte[length]
            : throw new InvalidDataException($"its header is past the limit of {MostBytes} bytes");
        read(bytes);

        string text = Encoding.Latin1.GetString(bytes);
        string? type = Field(TypeField(), text), order = Field(OrderField(), text), shape = Field(ShapeField(), text);
        if (type is null || order is null || shape is null)
        {
            throw NoHeader();
        }

        StoredType samples = SamplesOf(name, type.Trim('\'', '"'));
        long[] sizes = [.. shape.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(size => Numbers.Whole(size.TrimEnd('L')) ?? throw NoHeader())];
        return new(samples, sizes)
        {
            IsFortran = order == "True",
            FirstFrame = Numbers.Whole(Field(FirstFrameField(), text) ?? "0") ?? 0,
            Length = offset + bytes.Length,
        };
    }

    /// <summary>NumPy's name for samples that we write, such as <c>&lt;u2</c>.</summary>
    public static string NameOf(StoredType samples) =>
        $"{(samples.Bytes == 1 ? '|' : '<')}{Kinds[(int)samples.Type]}{samples.Bytes}";

    public bool IsLike(NpyHeader other) =>
        (Samples, IsFortran) == (other.Samples, other.IsFortran) && Shape.SequenceEqual(other.Shape);

    public byte[] ToBytes()
    {
        string text = $"{{'descr': '{NameOf(Samples)}', 'fortran_order': False, 'shape': ({string.Join(", ", Shape)}), }}";
        const byte Room = WrittenBytes - 10;
        return [.. Signature, 1, 0, Room, 0, .. Encoding.ASCII.GetBytes(text.PadRight(Room - 1) + '\n')];
    }

    private static StoredType SamplesOf(string name, string type)
    {
        StoredType? samples = type switch
        {
            "|b1" => new(SampleType.Unsigned, 1),
            [('<' or '>' or '|' or '=') and var order, var kind, var bytes] when Kinds.Contains(kind) =>
                new((SampleType)Kinds.IndexOf(kind), bytes - '0', IsBigEndian: order == '>'),
            _ => null,
        };
        string held = type switch
        {
            [_, 'O', ..] => "pickled Python objects, which are never loaded",
            "[" => "records",
            _ => $"samples of the type {type}, which are not read",
        };
        return samples is { IsReadable: true } readable ? readable : throw new DenoiseException(
            $"'{name}' holds {held}. Save an array of numbers, such as numpy.asarray(frames, dtype='float32').");
    }

    private static string? Field(Regex field, string text) =>
        field.Match(text) is { Success: true } match ? match.Groups[1].Value : null;

    private static InvalidDataException NoHeader() => new("it does not start with NumPy's header");

    [GeneratedRegex("""['"]descr['"] *: *(\[|['"][!-~]{1,16}?['"])""")]
    private static partial Regex TypeField();

    [GeneratedRegex("""['"]fortran_order['"] *: *(True|False)""")]
    private static partial Regex OrderField();

    [GeneratedRegex("""['"]shape['"] *: *\(([0-9L, ]{0,100})\)""")]
    private static partial Regex ShapeField();

    [GeneratedRegex(@"# first_frame=([0-9]{1,12})\b")]
    private static partial Regex FirstFrameField();
}
