using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>HDF5's numbers, and the attributes that hold numbers or text. One of another type counts as absent.</summary>
internal static class Values
{
    /// <summary>Null unless a datatype is an integer that fills its bytes, or an IEEE float of 32 or 64 bits.</summary>
    public static StoredType? TypeOf(IH5DataType type, object message)
    {
        if (type.Class is not (H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint))
        {
            return null;
        }

        SampleType kind = type.Class == H5DataTypeClass.FloatingPoint ? SampleType.Float
            : type.FixedPoint.IsSigned ? SampleType.Signed
            : SampleType.Unsigned;
        object bits = message.Member("Properties").Items().First();
        string? order = message.Member("BitField").Member("ByteOrder").ToString();
        StoredType stored = new(kind, type.Size, IsBigEndian: order == "BigEndian");
        bool isPlain = stored.IsReadable && order != "VaxEndian" && bits.Member<ushort>("BitOffset") == 0
            && bits.Member<ushort>("BitPrecision") == 8 * type.Size
            && (kind != SampleType.Float || bits.Member<uint>("ExponentBias") == (type.Size == 4 ? 127 : 1023));
        return isPlain ? stored : null;
    }

    /// <summary>The first of some stored numbers, with all its digits.</summary>
    public static double ToDouble(StoredType type, ReadOnlySpan<byte> stored)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        stored[..type.Bytes].CopyTo(bytes);
        type.Reorder(bytes[..type.Bytes]);
        int spare = 64 - 8 * type.Bytes;
        return type.Type switch
        {
            SampleType.Float => type.Bytes == 4 ? MemoryMarshal.Read<float>(bytes) : MemoryMarshal.Read<double>(bytes),
            SampleType.Signed => MemoryMarshal.Read<long>(bytes) << spare >> spare,
            _ => MemoryMarshal.Read<ulong>(bytes),
        };
    }

    public static double? Number(this NativeObject owner, string name) =>
        Attribute(owner, name)?.Member("Message") is { } message
        && TypeOf(owner.Attribute(name).Type, message.Member("Datatype")) is { } type
        && message.Member<Memory<byte>>("InputData") is var bytes && bytes.Length == type.Bytes
            ? ToDouble(type, bytes.Span)
            : null;

    public static string?[] Texts(this NativeObject owner, string name) =>
        Attribute(owner, name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
            ? attribute.Read<string?[]>()
            : [];

    public static string? Text(this NativeObject owner, string name) => owner.Texts(name).FirstOrDefault();

    private static IH5Attribute? Attribute(NativeObject owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is { Space.Type: not H5DataspaceType.Null } attribute
            ? attribute
            : null;
}
