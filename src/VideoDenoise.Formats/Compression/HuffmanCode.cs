using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Formats.Compression;

/// <summary>Builds the canonical Huffman codes of RFC 1951.</summary>
internal static class HuffmanCode
{
    /// <summary>
    /// Gives each symbol a code of at most <paramref name="longest"/> bits: its length above bit 16, and below that its
    /// bits, first bit lowest. <paramref name="counts"/> must be positive, and are used up.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Build(Span<int> counts, int longest, Span<uint> codes)
    {
        Span<int> lengths = stackalloc int[counts.Length];
        while (FindLengths(counts, lengths) > longest)
        {
            // More even counts make a shallower tree.
            foreach (ref int count in counts)
            {
                count = count / 2 + 1;
            }
        }

        int code = 0;
        for (int length = 1; length <= longest; length++, code *= 2)
        {
            for (int symbol = 0; symbol < lengths.Length; symbol++)
            {
                if (lengths[symbol] == length)
                {
                    codes[symbol] = (uint)length << 16 | Reverse(code++, length);
                }
            }
        }
    }

    public static uint Reverse(int code, int length)
    {
        uint reversed = 0;
        for (int bit = 0; bit < length; bit++)
        {
            reversed = reversed << 1 | (uint)(code >> bit & 1);
        }

        return reversed;
    }

    // Returns the longest. With the leaves in order, the inner nodes come in order too, so two queues find the lightest.
    [MethodImpl(Jit.Hot)]
    private static int FindLengths(ReadOnlySpan<int> counts, Span<int> lengths)
    {
        int leaves = counts.Length, nodes = 2 * leaves - 1;
        Span<int> weights = stackalloc int[nodes];
        Span<int> parents = stackalloc int[nodes];
        Span<int> symbols = stackalloc int[leaves];
        for (int symbol = 0; symbol < leaves; symbol++)
        {
            weights[symbol] = counts[symbol];
            symbols[symbol] = symbol;
        }

        weights[..leaves].Sort(symbols);
        for (int node = leaves, leaf = 0, inner = leaves; node < nodes; node++)
        {
            weights[node] = 0;
            for (int child = 0; child < 2; child++)
            {
                bool takesLeaf = leaf < leaves && (inner == node || weights[leaf] <= weights[inner]);
                int lightest = takesLeaf ? leaf++ : inner++;
                weights[node] += weights[lightest];
                parents[lightest] = node;
            }
        }

        Span<int> depths = weights;
        depths[nodes - 1] = 0;
        for (int node = nodes - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
        }

        for (int leaf = 0; leaf < leaves; leaf++)
        {
            lengths[symbols[leaf]] = depths[leaf];
        }

        int longest = 0;
        foreach (int length in lengths)
        {
            longest = Math.Max(longest, length);
        }

        return longest;
    }
}
