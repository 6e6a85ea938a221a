using System.Reflection;

namespace VideoDenoise.Filters.Simd;

/// <summary>How kernels are compiled.</summary>
internal static class Jit
{
    /// <summary>
    /// A loop that is optimised from the first frame on, with registers and an inlining budget of its own.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A piece of such a loop.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Compiles some types' <see cref="Hot"/> loops on another thread, while this one compiles what it needs first.
    /// </summary>
    public static void Prepare(params Type[] types) => new Thread(() => Array.ForEach(types, Compile)) { IsBackground = true }.UnsafeStart();

    private static void Compile(Type type)
    {
        const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
            | BindingFlags.Instance | BindingFlags.Static;
        foreach (MethodInfo method in type.GetMethods(Own))
        {
            if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization) && !method.IsGenericMethod)
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }

        Array.ForEach(type.GetNestedTypes(Own), Compile);
    }
}
