using System.Runtime.InteropServices;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Phantom;

/// <summary>The time stamps that the camera gave its frames.</summary>
internal static class CineTimes
{
    public const long StepsPerSecond = 1_000_000_000;

    private const int BlockHeaderBytes = 8, MostBlocks = 1000;
    private const int TimeBlock = 1002;

    // Stamps are seconds with 32 binary places, of which the last two are flags.
    private const int Places = 32;
    private const ulong Flags = 3;
    private const long LongestPause = 24L * 60 * 60 << Places;
    private const long Resolution = 2;

    /// <summary>
    /// Nanoseconds from the first frame. Null where the file has no stamps, or they say no more than its rate does.
    /// </summary>
    public static long[]? Read(InputFile file, CineHeader header, int count, Rational rate, Action<string> warn)
    {
        if (Find(file, header, (long)count * sizeof(long)) is not { } offset)
        {
            return null;
        }

        long[] times = new long[count];
        file.Read(offset, MemoryMarshal.AsBytes(times.AsSpan()));
        long usualStep = (long)Math.Min(Math.ScaleB(1 / rate.Value, Places), LongestPause);
        long previous = times[0];
        Int128 elapsed = 0;
        int wrong = 0;
        bool followsRate = true;
        times[0] = 0;
        for (int i = 1; i < count; i++)
        {
            long step = (long)((ulong)times[i] & ~Flags) - (long)((ulong)previous & ~Flags);
            bool isPossible = step is > 0 and <= LongestPause;
            wrong += isPossible ? 0 : 1;
            elapsed += isPossible ? step : usualStep;
            previous = times[i];
            long rounded = long.CreateSaturating(((elapsed * StepsPerSecond >> (Places - 1)) + 1) / 2);
            times[i] = Math.Max(rounded, times[i - 1] + 1);
            followsRate &= Math.Abs(times[i] - i / rate.Value * StepsPerSecond) <= Resolution;
        }

        // Some software leaves the whole block empty.
        if (wrong == count - 1)
        {
            return null;
        }

        if (wrong > 0)
        {
            warn(
                $"'{file.Name}' has time stamps that stand still, run backward or leap by over a day ({wrong} of "
                    + $"{count}). Those frames are timed by its rate.");
        }

        return followsRate ? null : times;
    }

    /// <summary>The seconds from the trigger to the first frame. Null where the stamps do not say.</summary>
    public static double? AfterTrigger(InputFile file, CineHeader header) =>
        Find(file, header, sizeof(long)) is { } offset && header.TriggerTime != 0
            && file.Read<long>(offset) - header.TriggerTime is > -LongestPause and < LongestPause and long time
            ? Math.ScaleB(time, -Places)
            : null;

    /// <summary>The rate that the times show, leaving out the pauses between bursts.</summary>
    public static Rational? UsualRate(long[] times)
    {
        const int MostSteps = 10_000;
        long[] steps = [.. times.Skip(1).Zip(times, (time, before) => time - before).Take(MostSteps).Order()];
        long median = steps[(steps.Length - 1) / 2];
        double usual = steps.Where(step => step <= 2.5 * median).Average(step => (double)step);
        return Rates.Nearest(StepsPerSecond / usual);
    }

    /// <summary>Whether every time is within a twentieth of a frame of where the rate puts it.</summary>
    public static bool Follow(long[] times, Rational rate) =>
        times.Index().All(time => Math.Abs(time.Item * rate.Value / StepsPerSecond - time.Index) <= 0.05);

    private static long? Find(InputFile file, CineHeader header, long bytes)
    {
        long block = header.Blocks;
        for (int i = 0; i < MostBlocks && bytes > 0 && block + BlockHeaderBytes <= header.OffsetTable; i++)
        {
            uint size = file.Read<uint>(block);
            if (file.Read<ushort>(block + sizeof(uint)) == TimeBlock)
            {
                return size >= BlockHeaderBytes + bytes && file.Holds(block, size) ? block + BlockHeaderBytes : null;
            }

            block += Math.Max(size, BlockHeaderBytes);
        }

        return null;
    }
}
