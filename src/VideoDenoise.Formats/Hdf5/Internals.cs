using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using PureHDF;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>
/// Reaches what PureHDF parses but does not make public: byte order, filters, links and the places of chunks. Through
/// its public members alone it would follow links to other files, and misread some chunks. The names hold for the
/// version that we pin; <c>Hdf5Tests</c> uses each.
/// </summary>
internal static class Internals
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public
        | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<(Type, string), MethodInfo> Methods = new();

    public static Type TypeOf(string name) => typeof(H5File).Assembly.GetType($"PureHDF.VOL.Native.{name}", true)!;

    public static object New(string type, params object?[] arguments) =>
        Activator.CreateInstance(TypeOf(type), arguments)!;

    public static bool Is(this object? value, string type) => value?.GetType().Name == type;

    public static object? MemberOrNull(this object owner, string property) => owner.Call($"get_{property}");

    public static object Member(this object owner, string property) => owner.MemberOrNull(property)!;

    public static T Member<T>(this object owner, string property) => (T)owner.Member(property);

    public static IEnumerable<object> Items(this object? list) => (list as IEnumerable)?.Cast<object>() ?? [];

    /// <summary>The owner of a static method is its type.</summary>
    public static object? Call(this object owner, string method, params object?[] arguments) =>
        owner.Method(method).Invoke(owner, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    public static MethodInfo Method(this object owner, string name) =>
        Methods.GetOrAdd((owner as Type ?? owner.GetType(), name), key => Find(key.Item1, key.Item2));

    private static MethodInfo Find(Type? type, string name) => type is null
        ? throw new MissingMethodException($"This version of PureHDF has no {name}.")
        : type.GetMethod(name, Own) ?? Find(type.BaseType, name);
}
