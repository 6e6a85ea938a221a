using System.Runtime.InteropServices;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>A pixel that may be an impulse.</summary>
internal unsafe struct Suspect
{
    public int X;

    /// <summary>The chance that it is none.</summary>
    public float Trust;

    /// <summary>For each channel, what was taken off the value that came.</summary>
    public fixed float Removed[3];
}

/// <summary>Channels that an impulse hits together, and the pixels of theirs that are in doubt.</summary>
internal sealed class Suspects(int channels, int width, int height)
{
    private readonly List<Suspect>[] _rows = [.. Enumerable.Range(0, height).Select(_ => new List<Suspect>())];
    private readonly float[] _doubts = new float[height];

    public int Width => width;

    public int Height => height;

    /// <summary>The frame, which is mended in place. Its channels have one stride.</summary>
    public Surface[] Frame { get; } = new Surface[channels];

    public ReadOnlySurface[] Past { get; } = new ReadOnlySurface[channels];

    public bool HasPast { get; set; }

    /// <summary>For each channel, the least spread of a true pixel about its guess.</summary>
    public float[] Floors { get; } = new float[channels];

    /// <summary>How far the screening lets a pixel lie from its second-nearest neighbour.</summary>
    public float Threshold { get; set; }

    /// <summary>The share of pixels that were impulses, when last counted.</summary>
    public float Share { get; private set; }

    /// <summary>Turns the sum of the misses of a pixel's 24 neighbours into a spread.</summary>
    public float SpreadPerMiss => ImpulseRule.StudentScale / (24 * (1 - Share) + 0.01f);

    /// <summary>What a pixel's squared misses, in spreads, must add up to. By chance they follow chi-squared.</summary>
    public float Unusual => channels + ImpulseRule.Unusual * MathF.Sqrt(2 * channels);

    /// <summary>The odds of an impulse, times the density of any one value that it may take.</summary>
    public float Odds { get; set; }

    public Span<Suspect> this[int y] => CollectionsMarshal.AsSpan(_rows[y]);

    public void Clear(int y) => _rows[y].Clear();

    /// <summary>Adds the pixels whose bits are set, still trusted, and clears the bits.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(int y, Span<ulong> marks)
    {
        // A vector may have marked some past the row's end.
        marks[^1] &= ulong.MaxValue >> -width;
        List<Suspect> row = _rows[y];
        for (int word = 0; word < marks.Length; word++)
        {
            for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                row.Add(new() { X = 64 * word + (int)ulong.TrailingZeroCount(bits), Trust = 1 });
            }

            marks[word] = 0;
        }
    }

    /// <summary>Call it after changing a row, with the sum of its suspects' chances of being impulses.</summary>
    [MethodImpl(Jit.Hot)]
    public void Finish(int y, float doubt)
    {
        _doubts[y] = doubt;
        foreach (Surface channel in Frame)
        {
            channel.Mirror(y, y + 1);
        }
    }

    public void Count() => Share = _doubts.Sum() / width / height;
}
