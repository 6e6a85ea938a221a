using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>A part of a dataset: where it starts on each axis, and how many samples it takes from there.</summary>
internal readonly record struct Box(long[] Start, long[] Count)
{
    /// <summary>The chunks that it touches, in their stored order. The array is reused.</summary>
    public IEnumerable<long[]> Chunks(long[] chunk)
    {
        long[] first = [.. Start.Zip(chunk, (start, size) => start / size)], place = [.. first];
        for (int axis = 0; axis >= 0;)
        {
            yield return place;
            for (axis = place.Length - 1; axis >= 0 && ++place[axis] * chunk[axis] >= Start[axis] + Count[axis]; axis--)
            {
                place[axis] = first[axis];
            }
        }
    }

    /// <summary>Copies its samples, so that a step along each axis is one of <paramref name="strides"/> samples.</summary>
    public void Gather(Storage storage, int sampleBytes, long[] strides, Span<byte> target)
    {
        long[] chunk = storage.Chunk;
        Span<Run> runs = stackalloc Run[chunk.Length];
        foreach (long[] place in Chunks(chunk))
        {
            (long from, long to, long step) = (0, 0, 1);
            for (int axis = chunk.Length - 1; axis >= 0; step *= chunk[axis--])
            {
                long corner = place[axis] * chunk[axis], first = Math.Max(corner, Start[axis]);
                long end = Math.Min(corner + chunk[axis], Start[axis] + Count[axis]);
                runs[axis] = new((int)(end - first), (int)step, (int)strides[axis]);
                (from, to) = (from + (first - corner) * step, to + (first - Start[axis]) * strides[axis]);
            }

            ReadOnlySpan<byte> source = storage.Read(place).Span[(int)(from * sampleBytes)..];
            Span<byte> rest = target[(int)(to * sampleBytes)..];
            ReadOnlySpan<Run> used = runs;
            while (used is [_, .., { Count: 1 }])
            {
                used = used[..^1];
            }

            switch (sampleBytes)
            {
                case sizeof(byte): Copy(used, source, rest); break;
                case sizeof(ushort): CopyAs<ushort>(used, source, rest); break;
                case sizeof(uint): CopyAs<uint>(used, source, rest); break;
                default: CopyAs<ulong>(used, source, rest); break;
            }
        }
    }

    private static void CopyAs<T>(ReadOnlySpan<Run> runs, ReadOnlySpan<byte> source, Span<byte> target)
        where T : struct => Copy(runs, MemoryMarshal.Cast<byte, T>(source), MemoryMarshal.Cast<byte, T>(target));

    [MethodImpl(Jit.Hot)]
    private static void Copy<T>(ReadOnlySpan<Run> runs, ReadOnlySpan<T> source, Span<T> target)
    {
        (int count, int from, int to) = runs[0];
        if (runs.Length == 1 && from == 1 && to == 1)
        {
            source[..count].CopyTo(target);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            if (runs.Length == 1)
            {
                target[i * to] = source[i * from];
            }
            else
            {
                Copy(runs[1..], source[(i * from)..], target[(i * to)..]);
            }
        }
    }

    /// <summary>So many steps along one axis, each of these lengths in a chunk and in the target.</summary>
    private readonly record struct Run(int Count, int From, int To);
}
