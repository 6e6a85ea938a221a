using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace VideoDenoise.Widths;

/// <summary>
/// Compiles each file named <c>*128.cs</c> twice more, with every name that ends in 128 ending in 256 and in 512.
/// A kernel is so written once, in plain <c>Vector128</c> code. Generic wrapper structs would do the same, but each
/// of their operators draws on the JIT's inlining budget and adds to start-up time.
/// </summary>
[Generator]
public sealed class WidthGenerator : IIncrementalGenerator
{
    private static readonly Regex NameSuffix = new(@"(?<=[A-Za-z])128\b");
    private static readonly string[] WiderBits = ["256", "512"];

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var kernels = context.CompilationProvider.SelectMany((compilation, _) =>
            compilation.SyntaxTrees.Where(tree => tree.FilePath.EndsWith("128.cs", StringComparison.Ordinal)));

        context.RegisterSourceOutput(kernels, (output, kernel) =>
        {
            foreach (string bits in WiderBits)
            {
                output.AddSource(
                    NameSuffix.Replace(Path.GetFileName(kernel.FilePath), bits),
                    $"#nullable enable\n#line 1 \"{kernel.FilePath}\"\n{NameSuffix.Replace(kernel.ToString(), bits)}");
            }
        });
    }
}
