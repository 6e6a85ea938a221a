using PureHDF;
using PureHDF.VOL.Native;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>The groups and datasets of one file. No other file is ever opened for it.</summary>
internal sealed class Hdf5File : IDisposable
{
    private const int MostSoftLinks = 16, SmallestUserBlock = 512;

    private readonly NativeFile _root;
    private readonly ulong _base;

    public Hdf5File(InputFile input)
    {
        Input = input;
        _root = H5File.Open(new HeaderStream(input) { Position = FindSuperblock(input) });
        object superblock = _root.Member("Context").Member("Superblock");
        _base = superblock.Member<ulong>("BaseAddress");
        (AddressBytes, LengthBytes) = (superblock.Member<byte>("OffsetsSize"), superblock.Member<byte>("LengthsSize"));
    }

    public InputFile Input { get; }

    public int AddressBytes { get; }

    public int LengthBytes { get; }

    public NativeGroup Root => _root;

    /// <summary>Whether PureHDF threw this. On bad data it throws whatever its arrays and casts do.</summary>
    public static bool IsFault(Exception error) =>
        error is not (InvalidDataException or DenoiseException or OperationCanceledException or MissingMemberException);

    public static InvalidDataException Fault(Exception error) =>
        new($"a header is damaged, or of a kind that is not known ({error.Message.TrimEnd('.')})", error);

    public static bool IsDefined(NativeObject any, ulong address) =>
        any.Member("Context").Member("Superblock").Call("IsUndefinedAddress", address) is false;

    /// <summary>Where in the file an address lies. Null for that of data that was never written.</summary>
    public long? OffsetOf(ulong address) =>
        IsDefined(_root, address) ? long.CreateSaturating((UInt128)_base + address) : null;

    public NativeObject Open(string name, ulong address) =>
        (NativeObject)Internals.New("NativeNamedReference", name, address, _root).Call("Dereference")!;

    /// <summary>The object at a path, or null.</summary>
    /// <exception cref="UsageException">The path leads into another file.</exception>
    public NativeObject? Find(string path)
    {
        Stack<string> rest = new(Steps(path).Reverse());
        NativeObject found = _root;
        for (int softLinks = 0; rest.TryPop(out string? name);)
        {
            switch (found is NativeGroup group ? Link.In(group).FirstOrDefault(link => link.Name == name) : null)
            {
                case { Address: { } address }:
                    found = Open(name, address);
                    break;
                case { File: { } file, Path: var target }:
                    throw new UsageException($"'{Input.Name}' only links {path} to another file, and such links are "
                        + $"not followed. Name '{file}' itself, with --dataset {string.Join('/', rest.Prepend(target))}.");
                case { Path: { } target } when ++softLinks <= MostSoftLinks:
                    found = target.StartsWith('/') ? _root : found;
                    Array.ForEach([.. Steps(target).Reverse()], rest.Push);
                    break;
                default:
                    return null;
            }
        }

        return found;
    }

    /// <summary>The names along a path.</summary>
    public static string[] Steps(string path) => Array.FindAll(path.Split('/'), name => name is not ("" or "."));

    public void Dispose() => _root.Dispose();

    // It follows any block of the user's, such as MATLAB's, whose size is a power of two.
    private static long FindSuperblock(InputFile input)
    {
        int length = Hdf5Format.Signature.Length;
        for (long at = 0; input.Holds(at, length); at = Math.Max(2 * at, SmallestUserBlock))
        {
            if (Hdf5Format.Signature.SequenceEqual(input.Read(at, length)))
            {
                return at;
            }
        }

        throw input.Holds(0, length) && input.Read(0, length).AsSpan().StartsWith("MATLAB 5"u8)
            ? new DenoiseException($"'{input.Name}' is MATLAB data from before version 7.3, which is not read. "
                + "Save it again in MATLAB: save('clip.mat', 'frames', '-v7.3')")
            : new InvalidDataException("it does not start with HDF5's signature");
    }
}
