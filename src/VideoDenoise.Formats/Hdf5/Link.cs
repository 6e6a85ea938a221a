using PureHDF.VOL.Native;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>A name in a group: for an object's address, for a path in this file, or for a path in another.</summary>
internal sealed record Link(string Name, ulong? Address, string? Path = null, string? File = null)
{
    /// <summary>A group's links, none of which is followed.</summary>
    public static IEnumerable<Link> In(NativeGroup group) =>
        group.Member("Header").Member("HeaderMessages").Items()
        .Select(message => message.Member("Data"))
        .SelectMany(message =>
            message.Is("SymbolTableMessage") ? InTable(group, message)
            : message.Is("LinkMessage") ? [Of(message)]
            : message.Is("LinkInfoMessage") && Hdf5File.IsDefined(group, message.Member<ulong>("BTree2NameIndexAddress"))
                ? group.Call("EnumerateLinkMessagesFromLinkInfoMessage", message).Items().Select(Of)
            : []);

    private static Link Of(object message)
    {
        (string name, object target) = (message.Member<string>("LinkName"), message.Member("LinkInfo"));
        return target.Is("HardLinkInfo") ? new(name, target.Member<ulong>("HeaderAddress"))
            : target.Is("SoftLinkInfo") ? new(name, null, target.Member<string>("Value"))
            : new(name, null, target.Member<string>("FullObjectPath"), target.Member<string>("FilePath"));
    }

    // The older kind of group, which has no links to other files.
    private static IEnumerable<Link> InTable(NativeGroup group, object table)
    {
        object names = table.Member("LocalHeap");
        if (names.Member<ulong>("DataSegmentSize") > Limits.HeaderBytes)
        {
            throw new InvalidDataException($"a group's names are past the limit of {Limits.HeaderBytes >> 20} MiB");
        }

        string NameAt(ulong offset) => (string)names.Call("GetObjectName", offset)!;

        Type keyReader = table.Method("GetBTree1").GetParameters()[0].ParameterType;
        object? tree = table.Call("GetBTree1", group.Method("DecodeGroupKey").CreateDelegate(keyReader, group));
        return
            from node in @group.Call("EnumerateSymbolTableNodes", tree).Items()
            from entry in node.Member("GroupEntries").Items()
            let name = NameAt(entry.Member<ulong>("LinkNameOffset"))
            select entry.MemberOrNull("ScratchPad") is { } soft && soft.Is("SymbolicLinkScratchPad")
                ? new Link(name, null, NameAt(soft.Member<uint>("LinkValueOffset")))
                : new Link(name, entry.Member<ulong>("HeaderAddress"));
    }
}
