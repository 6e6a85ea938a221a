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

    public static NpyHeader Read(InputFile file, out long end)
    {
        byte[] start = file.Read(0, 8);
        (int offset, long length) = !start.AsSpan().StartsWith(Signature) ? throw NoHeader()
            : start[6] == 1 ? (10, file.Read<ushort>(8))
            : start[6] is 2 or 3 ? (12, (long)file.Read<uint>(8))
            : throw new InvalidDataException($"it has version {start[6]}, and 1 to 3 are known");
        string text = length <= MostBytes
            ? Encoding.Latin1.GetString(file.Read(offset, (int)length))
            : throw new InvalidDataException($"its header is past the limit of {MostBytes} bytes");
        end = offset + length;

        string? type = Field(TypeField(), text), order = Field(OrderField(), text), shape = Field(ShapeField(), text);
        if (type is null || order is null || shape is null)
        {
            throw NoHeader();
        }

        StoredType samples = SamplesOf(file.Name, type.Trim('\'', '"'));
        return order == "True"
            ? throw new DenoiseException($"'{file.Name}' is in Fortran order, which scatters each frame all through "
                + "the file. Save it again with numpy.save(name, numpy.ascontiguousarray(frames)).")
            : new(samples, [.. shape.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(size => Numbers.Whole(size.TrimEnd('L')) ?? throw NoHeader())]);
    }

    public byte[] ToBytes()
    {
        string type = $"{(Samples.Bytes == 1 ? '|' : '<')}{Kinds[(int)Samples.Type]}{Samples.Bytes}";
        string text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({string.Join(", ", Shape)}), }}";
        const byte Length = WrittenBytes - 10;
        return [.. Signature, 1, 0, Length, 0, .. Encoding.ASCII.GetBytes(text.PadRight(Length - 1) + '\n')];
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
}
